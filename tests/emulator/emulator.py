# SPDX-License-Identifier: GPL-2.0-only
"""Boots the board in QEMU, runs a scenario on it, and collects what happened."""

import re
import shutil
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Optional, Sequence

from scripts.datasheets import DATASHEETS
from scripts.judge.limits import Edge
from scripts.judge.readers.trace import changes, events
from scripts.judge.recording import Change
from tests.cache import Failure, cached_build, run, save_log
from tests.emulator import kernels, plain
from tests.emulator.wiring import DTS, Board

# One instruction is one nanosecond and idle time is skipped, so the guest's
# clock does not depend on the host's speed. With a fixed date and seed, a boot
# also repeats itself, and so does a failure.
QEMU_OPTIONS = ["-nic", "none", "-display", "none", "-monitor", "none", "-no-reboot",
                "-rtc", "base=2026-01-01,clock=vm", "-seed", "1", "-icount", "shift=0,sleep=off"]
QEMU = ["qemu-system-aarch64", "-cpu", "cortex-a53", "-m", "512", *QEMU_OPTIONS]
# All but the first three only shorten the boot, which is most of a test's time on the host.
COMMON_ARGUMENTS = (
    "loglevel=1 panic=-1 oops=panic cryptomgr.notests rodata=off nokaslr "
    "mitigations=off init_on_alloc=0 audit=0 lsm=capability initcall_blacklist=jent_mod_init,"
    "init_blk_tracer,bpf_tcp_ca_kfunc_init,bpf_dummy_struct_ops_init,cubictcp_register,"
    "load_system_certificate_list,param_sysfs_builtin_init,slab_late_init,slab_sysfs_init,"
    "trace_eval_init")
KERNEL_ARGUMENTS = f"console=ttyAMA0 {COMMON_ARGUMENTS}"
HANG_SECONDS = 1200


@dataclass
class Run:
    board: Board
    console: str

    @cached_property
    def sections(self) -> dict[str, str]:
        parts = re.split(r"^@@ (.*)\n", self.console, flags=re.M)
        return dict(zip(parts[1::2], parts[2::2]))

    def table(self, section: str) -> dict[str, int]:
        rows = (line.rsplit(" ", 1) for line in self.sections[section].splitlines())
        return {row[0]: int(row[1]) for row in rows if row[-1].isdigit()}

    def gpio_base(self, chip: str = "pl061") -> int:
        return next(base for name, base in self.table("gpio-bases").items() if name.endswith(chip))

    @property
    def sources(self) -> dict[str, str]:
        return self.board.sources(self.gpio_base())

    @property
    def trace(self) -> str:
        """From the trace buffer, or from the console if the scenario shut the board down."""
        return self.sections.get("trace", self.console)

    @property
    def log(self) -> str:
        return self.sections.get("dmesg", self.console)

    @property
    def messages(self) -> list[str]:
        """What the driver has logged."""
        return re.findall(r"\] panel-notebook \S+: (.*)", self.log)

    def marks(self, words: str) -> list[int]:
        return [event.us for event in events(self.trace) if event.text == words]

    @cached_property
    def changes(self) -> list[Change]:
        return changes(self.trace, self.sources)

    def ms_until(self, edge: Edge, since_us: int) -> float:
        later = [us for us, found in self.changes if found == edge and us >= since_us]
        if not later:
            raise Failure(f"{edge} never came")
        return (later[0] - since_us) / 1000


def datasheet_edid(panel: str) -> bytes:
    return DATASHEETS[panel].edid


def load_edid(edid: bytes) -> str:
    """The scenario line that puts these bytes into the panel's EEPROM."""
    return (f"echo {','.join(map(str, edid or [0]))} "
            ">/sys/module/board_eeprom/parameters/edid\n")


@cache
def virt_devicetree() -> str:
    """QEMU's own, without the devices that only cost time to probe."""
    def dump(folder: Path) -> None:
        run(*QEMU, "-M", "virt,dumpdtb=virt.dtb", cwd=folder)
        run("dtc", "-qq", "-o", "virt.dts", "virt.dtb", cwd=folder)

    qemu = Path(shutil.which(QEMU[0]) or QEMU[0])
    folder = cached_build("virt", [*QEMU, str(qemu.stat().st_mtime)], dump)
    source = (folder / "virt.dts").read_text()
    unused = re.findall(r"^\t((?:virtio_mmio|pcie|flash)@\w+) {", source, re.M)
    return source + "".join(f"/delete-node/ &{{/{node}}};\n" for node in unused)


def compile_devicetree(board: Board, folder: Path) -> Path:
    run("dtc", "-qq", "-i", DTS, "-o", folder / "board.dtb", "-O", "dtb",
        input=virt_devicetree() + board.source())
    return folder / "board.dtb"


def write_initrd(base: Path, scenario: str, files: Optional[Path], folder: Path) -> Path:
    """The initramfs in the folder `base`, with the scenario and the files laid over it."""
    (folder / "root").mkdir()
    if files:
        shutil.copytree(files, folder / "root", dirs_exist_ok=True)
    (folder / "root/scenario").write_text(scenario)
    kernels.pack(folder / "root", folder / "extra.cpio")
    (folder / "initrd").write_bytes((base / "initramfs.cpio").read_bytes()
                                    + (folder / "extra.cpio").read_bytes())
    return folder / "initrd"


def console_of(command: Sequence[str], last_line: Optional[str] = None) -> str:
    """Run QEMU until it ends or hangs, or until a line matches the pattern `last_line`."""
    lines = []
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace") as qemu:
        watchdog = threading.Timer(HANG_SECONDS, qemu.kill)
        watchdog.start()
        try:
            for line in qemu.stdout or ():
                lines.append(line)
                if last_line and re.search(last_line, line):
                    break
        finally:
            watchdog.cancel()
            qemu.kill()
    return "".join(lines)


def check_finished(result: Run) -> None:
    if "end" not in result.sections or result.sections["status"] != "0\n":
        log = save_log("boot", result.console)
        raise Failure(f"the scenario failed on the board (the log is {log}):\n"
                      + result.console.split("@@ gpio-bases")[0][-6000:]
                      + result.sections.get("dmesg", "")[-4000:])


def boot(board: Board, scenario: str, kernel: str = "6.12", *, arguments: str = "",
         driver: Optional[Path] = None, shuts_down: bool = False,
         files: Optional[Path] = None) -> Run:
    """Run a shell script on the board. It can call what guest.sh defines.

    The contents of the folder `files` are laid over the board's root.
    """
    if board.plain and not driver:
        driver = plain.module(kernels.kernel(kernel))
    base = kernels.prepare(kernel, driver)
    scenario = "modprobe board_eeprom\n" + load_edid(board.sheet.edid) + scenario
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = [*QEMU, "-M", "virt", "-kernel", str(kernels.kernel(kernel).image),
                   "-dtb", str(compile_devicetree(board, folder)),
                   "-initrd", str(write_initrd(base, scenario, files, folder)),
                   "-serial", "file:console", "-append", f"{KERNEL_ARGUMENTS} {arguments}"]
        try:
            run(*command, cwd=folder, timeout=HANG_SECONDS, stdin=subprocess.DEVNULL)
        except subprocess.TimeoutExpired:
            pass  # The console shows where it hung.
        result = Run(board, (folder / "console").read_text(errors="replace"))

    if not shuts_down:
        check_finished(result)
    return result
