# SPDX-License-Identifier: GPL-2.0-only
"""Decodes the fields of an EDID's base block that the scripts and the tests need."""

from typing import NamedTuple

HEADER = bytes.fromhex("00ffffffffffff00")
BLOCK = 128


class Axis(NamedTuple):
    active: int
    front_porch: int
    sync: int
    back_porch: int
    positive_sync: bool

    @property
    def total(self) -> int:
        return self.active + self.front_porch + self.sync + self.back_porch


class Timing(NamedTuple):
    clock_khz: int
    horizontal: Axis
    vertical: Axis

    @property
    def pixels(self) -> tuple[int, int]:
        return self.horizontal.active, self.vertical.active


def timing_of(d: bytes) -> Timing:
    """Of a descriptor's 18 bytes."""
    def axis(at: int, front_porch: int, sync: int, polarity_bit: int) -> Axis:
        active, blank = d[at] | d[at + 2] >> 4 << 8, d[at + 1] | (d[at + 2] & 15) << 8
        return Axis(active, front_porch, sync, blank - front_porch - sync,
                    bool(d[17] & polarity_bit))

    return Timing(10 * int.from_bytes(d[:2], "little"),
                  axis(2, d[8] | d[11] >> 6 << 8, d[9] | (d[11] >> 4 & 3) << 8, 2),
                  axis(5, d[10] >> 4 | (d[11] >> 2 & 3) << 4, d[10] & 15 | (d[11] & 3) << 4, 4))


class Edid(NamedTuple):
    data: bytes

    @property
    def vendor(self) -> str:
        letters = int.from_bytes(self.data[8:10], "big")
        return "".join(chr(ord("@") + (letters >> shift & 31)) for shift in (10, 5, 0))

    @property
    def product(self) -> int:
        return int.from_bytes(self.data[10:12], "little")

    @property
    def descriptors(self) -> list[bytes]:
        return [self.data[at:at + 18] for at in range(54, 126, 18)]

    @property
    def strings(self) -> list[str]:
        """The name and text descriptors, which are what drm_edid_match() compares."""
        return [descriptor[5:].split(b"\n")[0].decode("latin-1").rstrip(" ")
                for descriptor in self.descriptors
                if descriptor[:4] in (b"\0\0\0\xfc", b"\0\0\0\xfe")]

    @property
    def first_timing(self) -> Timing:
        return timing_of(self.descriptors[0])

    @property
    def clock_khz(self) -> int:
        return self.first_timing.clock_khz

    @property
    def axes(self) -> tuple[Axis, Axis]:
        return self.first_timing.horizontal, self.first_timing.vertical

    @property
    def size(self) -> str:
        return "x".join(map(str, self.first_timing.pixels))
