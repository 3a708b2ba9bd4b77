# SPDX-License-Identifier: GPL-2.0-only
"""The set-ups that the benchmark compares: drivers, and the wirings tried with each.

Each stock driver gets a pwm-backlight node, with 10 ms between the PWM and LED_EN. In the usual
wiring, VLED is that node's supply. A best set-up adds the chain where that helps.

- For panel-simple the panel poses as an AUO B116XW03, whose entry waits 200 ms on either side of
  the backlight.
- panel-lvds has no delays, so the two waits of 200 ms go between the PWM and LED_EN. The M140NWR2
  breaks the fewest rules without those waits, but then lights before the picture is stable.
- panel-edp in 6.12 does not know the EDID. It warns, waits 200 ms before the backlight, and stays
  off for 2 s. Its best set-up has an entry that also waits after the backlight, because with the
  chain nothing else keeps VLED on for long enough after the PWM.
- The small series gets a startup-delay-us of 20 ms on VLED, and 10 ms as its new property.
"""

import shutil
from functools import cache
from pathlib import Path
from typing import NamedTuple, Optional

from scripts.datasheets import DATASHEETS
from scripts.datasheets.edid import Edid
from scripts.patches import generic
from scripts.patches.anchors import Source
from tests.cache import cached_build, fetch
from tests.emulator import kernels, plain
from tests.emulator.wiring import OURS, OURS_PLAIN, Board, pwm_backlight
from tests.progress import say

# The kernel from whose source the patched modules are built.
PATCHED_KERNEL = "6.12"
SERIES = "small series"
NO_HOLD = f"{OURS}, no hold"
# pwm-backlight's supply is good before the regulator's call returns.
VLED_DELAY = "&vled { startup-delay-us = <20000>; };"
OFF_DELAY = f"&backlight {{ {generic.SUPPLY_DELAY} = <10>; }};"
# The panel switches VLED, and with it VDD, so VLED is up before the PWM whatever pwm_bl does.
CHAIN = """
    &vled { vin-supply = <&vdd>; };
    &panel { power-supply = <&vled>; };
    &backlight { /delete-property/ power-supply; };"""
# Without delays in the panel's driver, VLED's 20 ms pass before the video, and cover VDD's 10.
EARLY_CHAIN = CHAIN + VLED_DELAY + "&vdd { /delete-property/ startup-delay-us; };"
SHORT_DELAYS = "&backlight { post-pwm-on-delay-ms = <10>; pwm-off-delay-ms = <10>; };"
# Of panel-edp's delays that wait after the backlight, these light the panel soonest.
CHAIN_EDP_DELAY = "delay_200_500_e80_d50"
NO_AUTOSUSPEND = "echo 0 >/sys/devices/platform/panel/power/autosuspend_delay_ms"


class Setup(NamedTuple):
    """One way to drive a panel. Set-ups with the same name differ in their wiring."""
    name: str
    wiring: str
    board: Board
    modules: tuple[str, ...]
    # Those of the modules that are built with the small series.
    patched: tuple[str, ...] = ()
    # A shell command to run once the driver is bound.
    tuning: str = "true"
    # The delays of the patched panel-edp's entry, if they are not the small series'.
    edp_delay: str = ""

    @property
    def title(self) -> str:
        return self.name + (self.wiring and f" ({self.wiring})")

    def files(self) -> Optional[Path]:
        return patched_modules(self.patched, self.edp_delay) if self.patched else None

    def module_paths(self, kernel: str) -> list[Path]:
        if self.board.plain:
            return [plain.module(kernels.kernel(kernel))]
        folder = Path("lib/modules", kernels.kernel(kernel).release)
        return [(patched_modules(self.patched, self.edp_delay) if name in self.patched
                 else kernels.prepare(kernel) / "root") / folder / f"{name}.ko"
                for name in self.modules]


def off_on_delay(panel: str) -> str:
    return f"&vdd {{ off-on-delay-us = <{1000 * DATASHEETS[panel].pins['off_time']}>; }};"


def ours(panel: str) -> Setup:
    return Setup(OURS, "", Board(panel, extra=off_on_delay(panel)), (OURS,))


def ours_without_hold(panel: str) -> Setup:
    return ours(panel)._replace(
        name=NO_HOLD, tuning="echo 0 >/sys/module/panel_notebook/parameters/vdd_off_delay_ms")


def ours_plain(panel: str) -> Setup:
    return Setup(OURS_PLAIN, "", Board(panel, extra=off_on_delay(panel), plain=True), (OURS,))


def stock_lvds(panel: str) -> list[Setup]:
    """Their nodes differ only in the off time, so one boot serves all panels that share it."""
    delay = off_on_delay(panel)
    first = next(name for name, sheet in DATASHEETS.items()
                 if not sheet.edp and off_on_delay(name) == delay)

    def setup(driver: str, how: str, wiring: str, extra: str, tuning: str = "true") -> Setup:
        return Setup(f"{driver}, {how}", wiring, Board(first, driver, extra=delay + extra),
                     ("pwm_bl", driver), tuning=tuning)

    return [setup("panel-simple", "usual", "", ""),
            setup("panel-simple", "best", "", "", NO_AUTOSUSPEND),
            setup("panel-simple", "best", "VLED delay", VLED_DELAY, NO_AUTOSUSPEND),
            setup("panel-simple", "best", "chain", CHAIN, NO_AUTOSUSPEND),
            setup("panel-lvds", "usual", "", ""),
            setup("panel-lvds", "best", "VLED delay", VLED_DELAY),
            setup("panel-lvds", "best", "chain", EARLY_CHAIN),
            setup("panel-lvds", "best", "chain, 10 ms", EARLY_CHAIN + SHORT_DELAYS)]


def stock_edp(panel: str) -> list[Setup]:
    modules = ("pwm_bl", "panel-edp")
    return [Setup("panel-edp, usual", "", Board(panel, "panel-edp"), modules),
            Setup("panel-edp, best", "chain",
                  Board(panel, "panel-edp", extra=CHAIN + off_on_delay(panel)),
                  modules, patched=("panel-edp",), edp_delay=CHAIN_EDP_DELAY)]


def small_series(panel: str) -> Setup:
    if DATASHEETS[panel].edp:
        driver, modules, node = "panel-edp", ("pwm_bl", "panel-edp"), off_on_delay(panel)
    else:
        driver, modules = SERIES, ("pwm_bl", "panel-simple")
        node = pwm_backlight(10, "power-supply = <&vled>;") + off_on_delay(panel)
    return Setup(f"{SERIES}, usual", "", Board(panel, driver, extra=node + VLED_DELAY + OFF_DELAY),
                 modules, patched=modules)


def setups(panel: str, kernel: str) -> list[Setup]:
    sheet = DATASHEETS[panel]
    found = [ours(panel), ours_without_hold(panel), ours_plain(panel),
             *(stock_edp(panel) if sheet.edp else stock_lvds(panel))]
    if sheet in generic.LVDS + generic.EDP:
        found.append(small_series(panel))
    # 6.1's panel-simple does not have the B116XW03, and the plain driver needs a newer kernel.
    return [setup for setup in found if kernel == PATCHED_KERNEL
            or not (setup.patched or setup.board.plain or "panel-simple" in setup.modules)]


def patched_sources(edp_delay: str) -> dict[str, str]:
    tree = fetch("source", PATCHED_KERNEL)
    simple, edp, pwm_bl = sources = [Source(tree, path) for path in (
        generic.PANEL_SIMPLE, generic.PANEL_EDP, generic.PWM_BL)]
    generic.add_entries(simple)
    generic.cut_power_at_once(simple)
    generic.supply_around_pwm(pwm_bl)
    generic.wait_before_supply_off(pwm_bl)
    # The emulated panel has its datasheet's EDID.
    for sheet in generic.EDP:
        generic.add_edp_entry(edp, sheet, Edid(sheet.edid), edp_delay)
    return {source.path.stem: source.text for source in sources}


@cache
def patched_modules(names: tuple[str, ...], edp_delay: str = "") -> Path:
    """A folder to lay over the board's root."""
    target = kernels.kernel(PATCHED_KERNEL)
    sources = {name: text for name, text in patched_sources(edp_delay).items() if name in names}

    def build(folder: Path) -> None:
        say(f"building the small series' modules for {target.release}")
        (folder / "source").mkdir()
        for name, text in sources.items():
            (folder / f"source/{name}.c").write_text(text, "utf-8")
        (folder / "source/Kbuild").write_text("".join(f"obj-m += {name}.o\n" for name in sources))
        kernels.build_modules(target, folder / "source", folder)

    built = cached_build("small-series", [*target.identity, *sources.values()], build)
    modules = [built / f"{name}.ko" for name in names]

    def lay_out(folder: Path) -> None:
        (folder / "root/lib/modules" / target.release).mkdir(parents=True)
        for module in modules:
            shutil.copy(module, folder / "root/lib/modules" / target.release)

    return cached_build("small-series-root", modules, lay_out) / "root"
