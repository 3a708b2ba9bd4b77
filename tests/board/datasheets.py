# SPDX-License-Identifier: GPL-2.0-only
"""What the board's tests expect of each panel. Its mode is in tests/edid/."""

from typing import NamedTuple

Span = tuple[int, int]


class Datasheet(NamedTuple):
    maker: str
    connector: str
    # The least that the rules allow: from video on to light, and from the request to VDD off.
    floors_ms: tuple[int, int]
    clock_khz: Span
    htotal: Span
    vtotal: Span
    refresh_hz: Span = (0, 999)


DATASHEETS = {
    "b140xw03": Datasheet("AUO", "LVDS-1, 309x174 mm, BGR", (230, 220),
                          (69300, 76600), (1436, 1598), (798, 803)),
    "m140nwr2": Datasheet("IVO", "LVDS-1, 309x174 mm, RGB", (230, 230),
                          (65000, 85000), (1396, 2047), (776, 1023), (55, 65)),
    "b156xtn03.4": Datasheet("AUO", "LVDS-1, 344x194 mm, RGB", (200, 200),
                             (65000, 80000), (1426, 1713), (778, 935)),
    "b140xtn06.0": Datasheet("AUO", "LVDS-1, 309x174 mm, RGB", (200, 200),
                             (66900, 80000), (1416, 1692), (788, 941)),
    "g156han02.0": Datasheet("AUO", "eDP-1, 344x194 mm, RGB", (200, 200),
                             (94000, 160000), (2080, 2320), (1090, 1880)),
}
