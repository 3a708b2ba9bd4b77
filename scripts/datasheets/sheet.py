# SPDX-License-Identifier: GPL-2.0-only
"""What is known of one panel."""

from math import inf
from typing import Any, Mapping, NamedTuple, Optional

from .edid import Edid, Timing
from .sequence import Step, at_pins, floor_ms

Span = tuple[int, int]
# With these compatibles, the node describes the whole panel.
GENERIC_LVDS, GENERIC_EDP = GENERIC = "panel-notebook-lvds", "panel-notebook-edp"


class Datasheet(NamedTuple):
    """A max of 0 is no limit. Whatever a user's file leaves out is zero or empty."""
    name: str
    sequence: list[Step]
    # These three follow from the sequence.
    pins: Mapping[str, Any]
    light_ms: int
    off_ms: int
    # The printed one, or else a stand-in that is made from the mode.
    edid: bytes
    compatible: str = ""
    bpc: int = 0
    width_mm: int = 0
    height_mm: int = 0
    clock_khz: Span = (0, 0)
    htotal: Span = (0, 0)
    vtotal: Span = (0, 0)
    vdd_mv: Span = (0, 0)
    max_vdd_mv: int = 0
    vled_mv: Span = (0, 0)
    max_vled_mv: int = 0
    pwm_hz: Span = (0, 0)
    min_duty: int = 0
    min_duty_below_1khz: int = 0
    data_mapping: str = ""
    dual_link: bool = False
    edp: bool = False
    bgr: bool = False
    self_test: bool = False
    refresh_hz: Span = (0, 0)
    max_frame_clocks: int = 0
    clock_inferred: bool = False
    totals_inferred: bool = False
    pwm_high_mv: Span = (0, 0)
    led_en_high_mv: Span = (0, 0)
    max_low_mv: int = 0
    # The name of the file, if it came from --limits.
    users_file: str = ""
    like: str = ""
    # The sequence, and perhaps more, is that of a devicetree's node.
    from_node: bool = False
    # The mode of such a node, which no EDID may be able to hold.
    own_timing: Optional[Timing] = None

    def with_sequence(self, steps: list[Step]) -> "Datasheet":
        return self._replace(sequence=steps, pins=at_pins(steps),
                             light_ms=floor_ms(steps, "video on", "LED_EN on"),
                             off_ms=floor_ms(steps, "LED_EN off", "VDD off"))

    @property
    def is_generic(self) -> bool:
        return self.compatible in GENERIC

    @property
    def timing(self) -> Optional[Timing]:
        return self.own_timing or (Edid(self.edid).first_timing if self.edid else None)

    @property
    def maker(self) -> str:
        return self.name.split()[0]

    @property
    def connector(self) -> str:
        """As the board's KMS client describes it."""
        return (f"{'eDP' if self.edp else 'LVDS'}-1, {self.width_mm}x{self.height_mm} mm, "
                f"{'BGR' if self.bgr else 'RGB'}")

    def allows(self, clock_khz: float, htotal: int, vtotal: int) -> bool:
        clocks = htotal * vtotal
        limits = [(clock_khz, self.clock_khz), (htotal, self.htotal), (vtotal, self.vtotal),
                  (clocks, (1, self.max_frame_clocks)),
                  (round(clock_khz * 1000 / (clocks or 1)), self.refresh_hz)]
        return all(low <= value <= (high or inf) for value, (low, high) in limits)
