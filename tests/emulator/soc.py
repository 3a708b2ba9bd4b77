# SPDX-License-Identifier: GPL-2.0-only
"""Boots a real board's devicetree with our overlay, behind the kernel's unchanged drivers.

QEMU has these SoCs' clock controllers and GPIOs, but not their display hardware. So the
drivers run and write their registers, and no vblank ever comes.

The video's edges are the LDB's register writes, and the pixel clock is what the clock driver has
set. The demo fails if that clock is more than 2% from the mode's, or if the clock or the frame
rate is outside the datasheet's range.
"""

import re
import shutil
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Mapping, NamedTuple, Optional

from scripts.datasheets import Datasheet
from scripts.judge.limits import LED_EN, PWM, VDD, VIDEO, VLED
from tests.cache import TOP, Failure, fetch, run
from tests.emulator import emulator, kernels
from tests.emulator.plain import module as plain_module
from tests.emulator.wiring import Board

KERNEL = "6.12"
MAX_CLOCK_ERROR = 0.02
# From cold, and on again within the off time. The rests let a vdd_off_delay_ms run out.
TWO_CYCLES = """
    load_display
    section connector
    kms info 2000 on 600 off 100 on 600 "$print_clocks" off 1000
    mark end
"""


class Soc(NamedTuple):
    arch: str
    # QEMU's program and options. The console is on its standard output.
    qemu: str
    console: str
    modules: list[str]
    # Modules that Debian does not build, and their files in the kernel's source.
    sources: Mapping[str, list[str]]
    # fdtput's arguments for what QEMU lacks; a node is a label or a path.
    changes: list[str]
    # The end of a GPIO chip's label, and the overlay's line on it for each signal.
    gpio_chip: str
    lines: Mapping[str, int]
    video: str
    # Each clock that makes the picture, and its cycles for one pixel on one channel.
    clocks: Mapping[str, float]


SOCS = {
    "imx6q-wandboard": Soc(
        arch="armhf",
        qemu="qemu-system-arm -M sabrelite -m 512 -serial stdio",
        console="ttymxc0",
        modules=["gpio-mxc", "pwm-imx27", "imx-ipu-v3", "imxdrm", "imx-ldb"],
        sources={},
        # QEMU's local timer runs 3.7 times too slow, and its HDMI would never bind.
        changes=["-ts /soc/timer@a00600 status disabled", "-ts hdmi status disabled"],
        gpio_chip="20a0000.gpio",
        lines={VDD: 11, VLED: 10, LED_EN: 8},
        video="regmap:20e0000.pinctrl,0x8,0x1",
        clocks={"ldb_di0": 1}),
    "imx8mp-evk": Soc(
        arch="arm64",
        qemu="qemu-system-aarch64 -M imx8mp-evk -m 1G -serial null -serial stdio",
        console="ttymxc1",
        modules=["fixed", "pwm-imx27"],
        sources={"fsl-ldb": ["drivers/gpu/drm/bridge/fsl-ldb.c"],
                 "imx-lcdif": [f"drivers/gpu/drm/mxsfb/lcdif_{file}" for file in
                               ("drv.c", "drv.h", "kms.c", "regs.h")]},
        # QEMU has no HDMI and no GPIO expander, and Debian no driver for this interconnect.
        changes=["-ts lcdif1 status disabled", "-ts lcdif3 status disabled",
                 "-d reg_per_12v gpio", "-d media_blk_ctrl interconnects",
                 "-d media_blk_ctrl interconnect-names"],
        gpio_chip="30200000.gpio",
        lines={VDD: 8, VLED: 9, LED_EN: 10},
        video="regmap:blk-ctrl@0x0000000032ec0000,0x128,0x1",
        clocks={"media_disp2_pix": 1, "media_ldb": 7}),
}


class Mode(NamedTuple):
    khz: int
    htotal: int
    vtotal: int


def offered_mode(info: str) -> Mode:
    """From what `kms info` prints."""
    line = next(line for line in info.splitlines() if "preferred" in line)
    width, height, khz, *blanking = map(int, re.findall(r"\d+", line))
    return Mode(khz, width + sum(blanking[:3]), height + sum(blanking[3:]))


def allows(sheet: Datasheet, mode: Mode) -> bool:
    """A range of clocks that is only inferred is no limit, as in the driver."""
    return (sheet._replace(clock_khz=(0, 0)) if sheet.clock_inferred else sheet).allows(*mode)


@dataclass
class SocRun(emulator.Run):
    soc: Soc

    @property
    def sources(self) -> dict[str, str]:
        base = self.gpio_base(self.soc.gpio_chip)
        return {PWM: "pwm", VIDEO: self.soc.video} | {
            signal: f"gpio:{base + line}" for signal, line in self.soc.lines.items()}

    @property
    def mode(self) -> Mode:
        return offered_mode(self.sections["connector"])

    @property
    def pixel_clocks_khz(self) -> dict[str, float]:
        """By each clock that $print_clocks has read. Two channels share the bits."""
        channels = 1 + self.board.sheet.dual_link
        return {name: self.table("clocks")[name] / max(cycles / channels, 1) / 1000
                for name, cycles in self.soc.clocks.items()}

    def clock_verdicts(self) -> list[tuple[str, bool]]:
        mode, sheet, verdicts = self.mode, self.board.sheet, []
        for name, khz in self.pixel_clocks_khz.items():
            error, hz = khz / mode.khz - 1, khz * 1000 / mode.htotal / mode.vtotal
            verdicts.append((
                f"{name} gives {khz / 1000:.3f} MHz and {hz:.2f} Hz, {error:+.2%} from the mode",
                abs(error) <= MAX_CLOCK_ERROR and allows(sheet, mode._replace(khz=round(khz)))))
        return verdicts


def kernel(name: str) -> kernels.Kernel:
    if name not in SOCS:
        raise Failure(f"BOARD is {name!r}, allowed is {', '.join(SOCS)}; QEMU has no other")
    return kernels.kernel(KERNEL, SOCS[name].arch)


@cache
def prepare(name: str, plain: bool) -> Path:
    target, soc = kernel(name), SOCS[name]
    return kernels.initramfs(target, soc.modules, [
        *kernels.from_source(target, KERNEL, soc.sources),
        *([plain_module(target)] if plain else kernels.our_modules(target, board=False))])


def devicetree(name: str, panel: str, tree: Path, timing: str, folder: Path) -> Path:
    """What `make dtbs` writes, with the changes for QEMU."""
    try:
        run(TOP / "scripts/dtbs", tree, folder, name, panel, timing)
    except Failure as failure:
        raise Failure(str(failure).split("failed:\n", 1)[1].strip()) from None
    return for_qemu(name, folder / f"{name}-{panel}.dtb")


def for_qemu(name: str, dtb: Path) -> Path:
    for change in SOCS[name].changes:
        option, node, *rest = change.split()
        path = node if node[0] == "/" else run("fdtget", dtb, "/__symbols__", node).strip()
        run("fdtput", option, dtb, path, *rest)
    return dtb


def refuse_panel_timing(dtb: Path) -> None:
    node = run("fdtget", dtb, "/__symbols__", "panel").strip()
    if "panel-timing" in run("fdtget", "-l", dtb, node).split():
        raise Failure(f"{dtb.stem} has a panel-timing node, which the plain driver ignores; "
                      "it needs the full driver, without PLAIN=1")


def boot(name: str, panel: str, scenario: str, *, tree: Optional[Path] = None, timing: str = "",
         arguments: str = "", files: Optional[Path] = None, plain: bool = False,
         dtb: Optional[Path] = None) -> SocRun:
    """As emulator.boot(), with our overlay on the board's tree from `tree` or the kernel's own.

    `dtb` is a whole devicetree in place of that.

    The scenario calls `load_display` in place of `coldplug`, and can give kms "$print_clocks".
    """
    base, soc = prepare(name, plain), SOCS[name]
    device, register, _ = soc.video.removeprefix("regmap:").split(",")
    scenario = f"""
        load_display() {{ modprobe -a {" ".join([*soc.modules, *soc.sources])} panel-notebook
                          wait_for_card; }}
        print_clocks='. /guest.sh; clock_rates {" ".join(soc.clocks)}'
        trace_register {device} {register}
        {scenario}"""

    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        dtb = (for_qemu(name, Path(shutil.copy(dtb, folder))) if dtb else
               devicetree(name, panel, tree or fetch("source", KERNEL), timing, folder))
        if plain:
            refuse_panel_timing(dtb)
        program, *options = soc.qemu.split()
        # Neither SoC can switch QEMU off.
        console = emulator.console_of([
            str(fetch("qemu") / "wrappers" / program) if soc.arch == "arm64" else program,
            *options, *emulator.QEMU_OPTIONS, "-dtb", str(dtb),
            "-kernel", str(kernel(name).image),
            "-initrd", str(emulator.write_initrd(base, scenario, files, folder)),
            "-append", f"console={soc.console} {emulator.COMMON_ARGUMENTS} maxcpus=1 "
                       f"drm_kms_helper.fbdev_emulation=0 {arguments}"], "^@@ end|Kernel panic")
    result = SocRun(Board(panel, plain=plain), console, soc)
    emulator.check_finished(result)
    return result
