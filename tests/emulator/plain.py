# SPDX-License-Identifier: GPL-2.0-only
"""The plain driver's module, for the emulated boards."""

from functools import cache
from pathlib import Path

from tests.cache import (ARCHES, BOARD_MODULES, DRIVER, TOP, build_folder, cached_build,
                         copy_module_sources, make, module_sources, without_debug_info)
from tests.emulator import kernels
from tests.progress import say

KERNELS = ("6.12", "debug")


@cache
def module(target: kernels.Kernel) -> Path:
    def build(folder: Path) -> None:
        say(doing := f"building the plain driver for {target.release}")
        with build_folder(f"source-plain-{target.release}-{target.arch}", doing) as source:
            copy_module_sources(source)
            make("-C", source, f"KDIR={target.build}", *ARCHES[target.arch], "PLAIN=1",
                 *without_debug_info())
            kernels.copy_module(source / "panel-notebook.ko", folder)
        kernels.strip(target, folder)

    sources = [TOP / path for path in module_sources() if path != Path("Makefile")
               and not {BOARD_MODULES, DRIVER / "full", DRIVER / "tests"} & set(path.parents)]
    return cached_build("plain", [*target.identity, *sources], build) / "panel-notebook.ko"
