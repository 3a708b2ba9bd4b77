# SPDX-License-Identifier: GPL-2.0-only
"""Builds the hosts' models, and those of their drivers that Debian does not build."""

import shutil
from functools import cache
from pathlib import Path
from typing import NamedTuple, Sequence

from tests.cache import TOP, cached_build, fetch, module_sources, run
from tests.emulator import kernels
from tests.progress import say

MODELS = Path(__file__).resolve().parent / "hosts"
DRM = "drivers/gpu/drm"


class Part(NamedTuple):
    """Modules that are built together, by the Kbuild file hosts/NAME.mk."""
    name: str
    # Patterns for our files, from hosts/, and for the kernel's, from its top.
    ours: tuple[str, ...]
    kernels_own: tuple[str, ...] = ()


SOCS = Part("socs", ("host_slot.c", "host_soc*"))
BRIDGES = Part(
    "bridges",
    ("host_d*", "host_follower.c", "host_i2c*", "host_main.c", "host_st*",
     "../modules/board_edp.c", "../modules/board_display.h"),
    ("lib/trace_readwrite.c", f"{DRM}/stm/lvds.c",
     *(f"{DRM}/bridge/{name}.c" for name in ("fsl-ldb", "lontium-lt9211", "parade-ps8622",
                                             "tc358775", "ti-sn65dsi83"))))
ROCKCHIP = Part("rockchip", ("rockchip_config.h",), (f"{DRM}/rockchip/rockchip_*",))


@cache
def built(part: Part, kernel: str) -> list[Path]:
    target, kbuild = kernels.kernel(kernel), MODELS / f"{part.name}.mk"
    ours = [path for pattern in part.ours for path in sorted(MODELS.glob(pattern))]
    compat = [TOP / path for path in module_sources()
              if path.parts[0] == "compat" and part is SOCS]

    def build(folder: Path) -> None:
        tree = fetch("source", kernel) if part.kernels_own else MODELS
        say(f"building the hosts' modules ({part.name}) for {target.release}")
        source = folder / "source"
        shutil.copytree(TOP / "compat", source / "compat")
        (source / "kernel").mkdir()
        shutil.copy(kbuild, source / "Kbuild")
        for path in ours:
            shutil.copy(path, source)
        for pattern in part.kernels_own:
            for path in tree.glob(pattern):
                shutil.copy(path, source / "kernel")
        kernels.build_modules(target, source, folder)
        shutil.rmtree(source)

    inputs = [*target.identity, *part.kernels_own, kbuild, *ours, *compat]
    return sorted(cached_build(f"hosts-{part.name}", inputs, build).glob("*.ko"))


@cache
def needs(module: Path) -> list[str]:
    return run("modinfo", "-F", "depends", module).replace(",", " ").split()


def in_loading_order(names: Sequence[str], parts: Sequence[Part], kernel: str) -> list[Path]:
    """These modules, each after those that it needs. What the parts lack is the kernel's own."""
    found = {path.stem: path for part in parts for path in built(part, kernel)}
    wanted = {*names, *(each for name in names if name in found for each in needs(found[name]))}
    stock = kernels.stock_modules(kernels.kernel(kernel), sorted(wanted - set(found)))
    found = {path.stem: path for path in stock} | found

    def with_needs(name: str) -> list[Path]:
        return [*(path for each in needs(found[name]) for path in with_needs(each)), found[name]]

    return list(dict.fromkeys(path for name in names for path in with_needs(name)))
