# SPDX-License-Identifier: GPL-2.0-only
"""A kernel for the emulated board, and an initramfs with our modules for it."""

import hashlib
import lzma
import shutil
from functools import cache
from pathlib import Path
from typing import NamedTuple, Optional

from tests.cache import (ARCHES, TOP, Failure, build_folder, copy_module_sources, fetch,
                         forget_old, make, module_sources, run, say)

HERE = Path(__file__).resolve().parent
KERNELS = ("6.12", "6.1", "debug")
STOCK_MODULES = ["fixed", "lvds-codec", "pwm_bl", "panel-simple", "panel-lvds", "panel-edp",
                 "drm_shmem_helper", "drm_kms_helper"]
GUEST_LIBRARIES = ["ld-linux-aarch64.so.1", "libc.so.6", "libm.so.6", "libresolv.so.2",
                   "libdrm.so.2"]


class Kernel(NamedTuple):
    image: Path
    build: Path
    modules: Path

    @property
    def release(self) -> str:
        return self.modules.name


def debug_kernel() -> Path:
    """The newest kernel with KASAN, UBSAN, lockdep and kmemleak, laid out like Debian's."""
    config = HERE / "debug.config"
    with build_folder("debug") as build:
        root, stamp = build / "root", build / "root/config"
        if not stamp.exists() or stamp.read_text() != config.read_text():
            say("building a kernel with the run-time checkers (about 10 minutes, once)")
            kbuild = ["-C", str(fetch("newest")), f"O={build}", *ARCHES["arm64"]]
            make(*kbuild, f"KCONFIG_ALLCONFIG={config}", "allnoconfig")
            wanted = {line for line in config.read_text().splitlines() if line.startswith("CONFIG")}
            if lost := wanted - set((build / ".config").read_text().splitlines()):
                raise Failure(f"the newest kernel did not take {sorted(lost)}")
            make(*kbuild, "Image", "modules")
            shutil.rmtree(root, ignore_errors=True)
            make(*kbuild, f"INSTALL_MOD_PATH={root}", "modules_install")
            (root / "Image").symlink_to(build / "arch/arm64/boot/Image")
            (root / "build").symlink_to(build)
            shutil.copyfile(config, stamp)
    return root


@cache
def kernel(name: str) -> Kernel:
    if name not in KERNELS:
        raise Failure(f"KERNEL is {name!r}, allowed is {', '.join(KERNELS)}")
    root = debug_kernel() if name == "debug" else fetch("kernel", name, "arm64")
    return Kernel(root / "Image", (root / "build").resolve(), next(root.glob("lib/modules/*")))


def copy_module(source: Path, folder: Path) -> None:
    data = source.read_bytes()
    (folder / source.name.removesuffix(".xz")).write_bytes(
        lzma.decompress(data) if source.suffix == ".xz" else data)


def add_modules(root: Path, target: Kernel, ours: list[Path]) -> None:
    folder = root / "lib/modules" / target.release
    folder.mkdir(parents=True)
    for line in (target.modules / "modules.dep").read_text().splitlines():
        paths = [target.modules / path for path in line.replace(":", "").split()]
        if paths[0].name.split(".")[0] in STOCK_MODULES:
            for path in paths:
                copy_module(path, folder)
    for path in ours:
        copy_module(path, folder)
    # Debug information only slows loading down.
    run("aarch64-linux-gnu-strip", "-g", "-R", ".BTF", "-R", ".BTF.base", *folder.iterdir())
    run("depmod", "-b", root, target.release)


def add_programs(root: Path) -> None:
    guest = fetch("guest")
    for folder in ("bin", "dev", "proc", "sys", "tmp"):
        (root / folder).mkdir()
    for library in GUEST_LIBRARIES:
        shutil.copy(next(guest.glob(f"**/lib/aarch64-linux-gnu/{library}")), root / "lib")
    shutil.copy(guest / "bin/busybox", root / "bin")
    shutil.copy(guest / "usr/bin/modetest", root / "bin")
    shutil.copy(HERE / "guest.sh", root)
    shutil.copy(HERE / "init", root)
    (root / "init").chmod(0o755)
    (root / "bin/sh").symlink_to("busybox")
    libraries = [f"{guest}/{lib}/aarch64-linux-gnu" for lib in ("lib", "usr/lib")]
    run("aarch64-linux-gnu-gcc", "-O2", "-Wall", "-Wextra", "-Werror", f"--sysroot={guest}",
        "-I", guest / "usr/include/libdrm", f"-B{libraries[1]}", f"-L{libraries[0]}",
        HERE / "kms.c", "-o", root / "bin/kms", "-ldrm")


def pack(root: Path, archive: Path) -> None:
    names = "".join(f"{path.relative_to(root)}\0" for path in sorted(root.rglob("*")))
    run("cpio", "--quiet", "-o0", "-H", "newc", "-R", "0:0", "-O", archive, cwd=root, input=names)


@cache
def prepare(name: str, driver: Optional[Path] = None) -> Path:
    """A folder with initramfs.cpio and its contents in root/.

    The driver is built from the checkout, unless a built one is given.
    """
    target = kernel(name)
    inputs = [*(TOP / path for path in module_sources()), Path(__file__),
              *(HERE / file for file in ("init", "guest.sh", "kms.c", "debug.config")),
              *([driver] if driver else [])]
    digest = hashlib.sha256(str(target).encode() + b"".join(p.read_bytes() for p in inputs))

    with build_folder(f"board-{name}-{digest.hexdigest()[:12]}") as folder:
        folder.touch()
        if not (folder / "initramfs.cpio").exists():
            say(f"building the driver and the board's modules for {target.release}")
            forget_old(f"board-{name}-*")
            source, root = folder / "source", folder / "root"
            copy_module_sources(source)
            if not driver:
                make("-C", source, f"KDIR={target.build}", *ARCHES["arm64"])
            board = source / "tests/board/modules"
            make("-C", target.build, f"M={board}", *ARCHES["arm64"], "modules")

            shutil.rmtree(root, ignore_errors=True)
            add_modules(root, target, [driver or source / "panel-notebook.ko", *board.glob("*.ko")])
            add_programs(root)
            pack(root, folder / "partial.cpio")
            (folder / "partial.cpio").rename(folder / "initramfs.cpio")
    return folder
