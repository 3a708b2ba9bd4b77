# SPDX-License-Identifier: GPL-2.0-only
"""Each panel's facts, from the transcription of its datasheet in panels/.

The judge, the emulated board, KUnit and the manual's tables all take them from here.
"""

from .reader import OUR_FILES, read_ours
from .sequence import Step
from .sheet import GENERIC_EDP, GENERIC_LVDS, Datasheet, Span

__all__ = ["DATASHEETS", "GENERIC_SHEETS", "Datasheet", "Span", "Step"]

# The manual and the benchmark list these in this order. Any other panel follows by its name.
FIRST = ["b140xw03", "m140nwr2", "b156xtn03.4", "b140xtn06.0", "g156han02.0"]
DATASHEETS = {panel: read_ours(panel) for panel in dict.fromkeys([*FIRST, *OUR_FILES])}
# What the compatible alone says of a panel that its node describes.
GENERIC_SHEETS = {
    compatible: Datasheet(f"devicetree's {link} panel", [], {}, 0, 0, b"", compatible, bpc=6,
                          edp=link == "eDP", self_test=True, from_node=True).with_sequence([])
    for compatible, link in ((GENERIC_LVDS, "LVDS"), (GENERIC_EDP, "eDP"))}
