# SPDX-License-Identifier: GPL-2.0-only
"""Every EDID on every panel, against a reading of the bytes that is not the kernel's."""

import pytest

from scripts.datasheets import DATASHEETS
from scripts.datasheets.edid import Edid, timing_of
from tests.board.checks import describe
from tests.emulator.emulator import datasheet_edid, load_edid
from tests.emulator.kernels import OLDEST
from tests.emulator.wiring import Board


def timings(edid):
    """The detailed ones. A descriptor of anything else has no clock."""
    return [timing for timing in map(timing_of, Edid(edid).descriptors) if timing.clock_khz]


def fits(timing, panel):
    return DATASHEETS[panel].allows(timing.clock_khz, timing.horizontal.total,
                                    timing.vertical.total)


@pytest.mark.kernels("6.12")
@pytest.mark.parametrize("panel", DATASHEETS)
def test_every_edid(boot, panel, pytestconfig):
    check_every_edid(boot, panel, pytestconfig)


@pytest.mark.kernels("6.1", OLDEST)
def test_every_edid_through_the_older_interface(boot, pytestconfig):
    check_every_edid(boot, "b156xtn03.4", pytestconfig)


def check_every_edid(boot, panel, pytestconfig):
    files = list(DATASHEETS)
    edids = [sheet.edid for sheet in DATASHEETS.values()]
    if folder := pytestconfig.getoption("edid_dir"):
        more = sorted(folder.rglob("*.hex"))
        assert more, f"EDID_DIR is {folder}, which has no *.hex file"
        files += more
        edids += [bytes.fromhex(file.read_text()) for file in more]
    corrupt = datasheet_edid(panel)[:60] + b"\xff" + datasheet_edid(panel)[61:]

    board = Board(panel)
    scenario = "coldplug\n"
    for index, edid in enumerate([*edids, corrupt, b""]):
        scenario += load_edid(edid) + f"""
            rebind_panel
            section modes {index}; kms info
            section edid {index}; hexdump -ve '1/1 "%02x"' /sys/class/drm/card0-*/edid; echo
            section log {index}; dmesg -c
            section debugfs {index}; status\n"""
    extra = "" if board.is_edp else "&panel { ddc-i2c-bus = <&ddc>; };"
    result = boot(Board(panel, extra=extra), scenario)

    fixed = Edid(datasheet_edid(panel)).first_timing
    for index, (name, edid) in enumerate([*zip(files, edids), ("corrupt", b""), ("none", b"")]):
        found = timings(edid) if edid else []
        others = {describe(t) for t in found
                  if t != fixed and t.pixels == fixed.pixels and fits(t, panel)}
        foreign = bool(edid) and (Edid(edid).vendor != Edid(board.sheet.edid).vendor
                                  or found[0].pixels != fixed.pixels)

        modes = result.sections[f"modes {index}"].splitlines()[1:]
        assert modes[0] == describe(fixed) + ", preferred", name
        assert sorted(modes[1:]) == sorted(others), name
        assert result.sections[f"edid {index}"].strip() == edid[:128].hex(), name
        assert result.sections[f"log {index}"].count("the EDID says") == foreign, name
        assert result.sections[f"debugfs {index}"].replace("\n", "").isprintable(), name
    assert board.is_edp or result.changes == []
