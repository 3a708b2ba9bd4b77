# SPDX-License-Identifier: GPL-2.0-only
"""A kernel for the emulated board, and an initramfs with our modules for it."""

import lzma
import os
import shutil
from functools import cache
from pathlib import Path
from typing import Mapping, NamedTuple, Optional, Sequence

from tests.cache import (ARCHES, BOARD_MODULES, DRIVER, TOP, Failure, build_folder, cached_build,
                         copy_module_sources, fetch, make, module_sources, run, without_debug_info)
from tests.progress import say

HERE = Path(__file__).resolve().parent
KERNELS = ("6.12", "6.1", "debug")
# It has no AUX bus, so only some tests suit it.
OLDEST = "5.10"
STOCK_MODULES = ["fixed", "lvds-codec", "pwm_bl", "panel-simple", "panel-lvds", "panel-edp"]
GUEST_LIBRARIES = ["ld-linux-*.so.?", "libc.so.6", "libm.so.6", "libresolv.so.2", "libdrm.so.2"]


class Kernel(NamedTuple):
    image: Path
    build: Path
    modules: Path
    arch: str = "arm64"

    @property
    def release(self) -> str:
        return self.modules.name

    @property
    def triplet(self) -> str:
        return ARCHES[self.arch][1].removeprefix("CROSS_COMPILE=").rstrip("-")

    @property
    def identity(self) -> list[str]:
        """What a build for this kernel is keyed on, besides its own sources."""
        return [str(self), str(self.image.stat().st_mtime), Path(__file__).read_text()]


def debug_kernel() -> Path:
    """The newest kernel with KASAN, UBSAN, lockdep and kmemleak, laid out like Debian's."""
    config = HERE / "debug.config"
    with build_folder("debug", "building the kernel with the run-time checkers") as build:
        root, stamp = build / "root", build / "root/config"
        if not stamp.exists() or stamp.read_text() != config.read_text():
            say("building a kernel with the run-time checkers (about 6 minutes, once)")
            kbuild = ["-C", str(fetch("newest")), f"O={build}", *ARCHES["arm64"]]
            make(*kbuild, f"KCONFIG_ALLCONFIG={config}", "allnoconfig")
            wanted = {line for line in config.read_text().splitlines() if line.startswith("CONFIG")}
            if lost := wanted - set((build / ".config").read_text().splitlines()):
                raise Failure(f"the newest kernel did not take {sorted(lost)}")
            # Quicker to compile. They are not in the config, so our modules still get -O2.
            make(*kbuild, "KCFLAGS=-Os -ftrack-macro-expansion=0", "Image", "modules")
            shutil.rmtree(root, ignore_errors=True)
            make(*kbuild, f"INSTALL_MOD_PATH={root}", "modules_install")
            (root / "Image").symlink_to(build / "arch/arm64/boot/Image")
            (root / "build").symlink_to(build)
            shutil.copyfile(config, stamp)
    return root


@cache
def kernel(name: str, arch: str = "arm64") -> Kernel:
    if name not in (*KERNELS, OLDEST):
        raise Failure(f"KERNEL is {name!r}, allowed is {', '.join([*KERNELS, OLDEST])}")
    root = debug_kernel() if name == "debug" else fetch("kernel", name, arch)
    return Kernel(root / "Image", (root / "build").resolve(), next(root.glob("lib/modules/*")),
                  arch)


def copy_module(source: Path, folder: Path) -> None:
    data = source.read_bytes()
    (folder / source.name.removesuffix(".xz")).write_bytes(
        lzma.decompress(data) if source.suffix == ".xz" else data)


def strip(target: Kernel, folder: Path) -> None:
    """Debug information only slows loading down."""
    if modules := list(folder.glob("*.ko")):
        run(f"{target.triplet}-strip", "-g", "-R", ".BTF", "-R", ".BTF.base", *modules)


def build_modules(target: Kernel, source: Path, folder: Path) -> None:
    """Build the modules of a Kbuild file in `source`, and put them into `folder`."""
    make("-C", target.build, f"M={source}", *ARCHES[target.arch], *without_debug_info(), "modules")
    for line in (source / "modules.order").read_text().splitlines():
        copy_module((source / line).with_suffix(".ko"), folder)
    strip(target, folder)


def our_modules(target: Kernel, board: bool) -> list[Path]:
    """The driver, or else the board's own modules."""
    name, other = ("board-modules", DRIVER) if board else ("driver", BOARD_MODULES)

    def build(folder: Path) -> None:
        say(doing := f"building the {name.replace('-', ' ')} for {target.release}")
        with build_folder(f"source-{name}-{target.release}-{target.arch}", doing) as source:
            copy_module_sources(source)
            build_modules(target, source / BOARD_MODULES if board else source, folder)

    sources = [TOP / path for path in module_sources()
               if other not in path.parents and path != Path("Makefile")]
    return sorted(cached_build(name, [*target.identity, *sources], build).glob("*.ko"))


def stock_modules(target: Kernel, names: Sequence[str]) -> list[Path]:
    """Those of these modules that the kernel has, and what they depend on."""
    def build(folder: Path) -> None:
        wanted = set()
        for line in (target.modules / "modules.dep").read_text().splitlines():
            paths = line.replace(":", "").split()
            if Path(paths[0]).name.split(".")[0] in names:
                wanted.update(paths)
        for path in wanted:
            copy_module(target.modules / path, folder)
        strip(target, folder)

    return sorted(cached_build("stock", [*target.identity, *names], build).glob("*.ko"))


def from_source(target: Kernel, version: str, sources: Mapping[str, list[str]]) -> list[Path]:
    """Modules that Debian does not build, each from these unchanged files of that version."""
    def build(folder: Path) -> None:
        (folder / "source").mkdir()
        kbuild = ""
        for module, files in sources.items():
            for file in files:
                shutil.copy(fetch("source", version) / file, folder / "source")
            objects = " ".join(Path(file).stem + ".o" for file in files if file.endswith(".c"))
            kbuild += f"obj-m += {module}.o\n" + f"{module}-y := {objects}\n" * (len(files) > 1)
        (folder / "source/Kbuild").write_text(kbuild)
        build_modules(target, folder / "source", folder)

    if not sources:
        return []
    return sorted(cached_build("from-source", [*target.identity, str(sources)], build).glob("*.ko"))


def programs(target: Kernel) -> Path:
    """A root with the shell, modetest and kms.c."""
    guest = fetch("guest") if target.arch == "arm64" else fetch("guest", target.arch)

    def build(folder: Path) -> None:
        root = folder / "root"
        for name in ("bin", "dev", "lib", "proc", "sys", "tmp"):
            (root / name).mkdir(parents=True)
        for library in GUEST_LIBRARIES:
            shutil.copy(next(guest.glob(f"**/lib/{target.triplet}/{library}")), root / "lib")
        shutil.copy(guest / "bin/busybox", root / "bin")
        shutil.copy(guest / "usr/bin/modetest", root / "bin")
        (root / "bin/sh").symlink_to("busybox")
        run(f"{target.triplet}-gcc", "-O2", "-Wall", "-Wextra", "-Werror", f"--sysroot={guest}",
            "-I", guest / "usr/include/libdrm", f"-B{guest}/usr/lib/{target.triplet}",
            f"-L{guest}/lib/{target.triplet}", HERE / "kms.c", "-o", root / "bin/kms", "-ldrm")

    return cached_build("programs", [str(guest), Path(__file__), HERE / "kms.c"], build) / "root"


def pack(root: Path, archive: Path) -> None:
    """The same files always give the same bytes."""
    paths = sorted(root.rglob("*"))
    for path in paths:
        os.utime(path, (0, 0), follow_symlinks=False)
    run("cpio", "--quiet", "--reproducible", "-o0", "-H", "newc", "-R", "0:0", "-O", archive,
        cwd=root, input="".join(f"{path.relative_to(root)}\0" for path in paths))


def initramfs(target: Kernel, stock: Sequence[str], ours: Sequence[Path]) -> Path:
    """A folder with initramfs.cpio and its contents in root/.

    It holds the named modules of the kernel's own, ours, and all that they depend on.
    """
    needed = run("modinfo", "-F", "depends", *ours).replace(",", " ").split()
    modules = [*stock_modules(target, sorted({*stock, *needed})), *ours]
    scripts = [HERE / "init", HERE / "guest.sh"]

    def build(folder: Path) -> None:
        root = shutil.copytree(programs(target), folder / "root", symlinks=True)
        for script in scripts:
            shutil.copy(script, root)
        (root / "init").chmod(0o755)
        (root / "lib/modules" / target.release).mkdir(parents=True)
        for module in modules:
            shutil.copy(module, root / "lib/modules" / target.release)
        run("depmod", "-b", root, target.release)
        pack(root, folder / "initramfs.cpio")

    return cached_build("initramfs", [*target.identity, HERE / "kms.c", *scripts, *modules], build)


@cache
def prepare(name: str, driver: Optional[Path] = None) -> Path:
    """The initramfs() of the made-up board.

    The driver is built from the checkout, unless a built one is given.
    """
    target = kernel(name)
    drivers = [driver] if driver else our_modules(target, board=False)
    lacking = {"lvds-codec": ["drivers/gpu/drm/bridge/lvds-codec.c"]} if name == OLDEST else {}
    return initramfs(target, STOCK_MODULES, [*drivers, *our_modules(target, board=True),
                                             *from_source(target, name, lacking)])
