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
    # The other kernels have these modules themselves.
    only_for: str = ""


SOCS = Part("socs", ("host_slot.c", "host_soc*"))
BRIDGES = Part(
    "bridges",
    ("host_connector.c", "host_d*", "host_edp.?", "host_follower.c", "host_i2c*", "host_m*",
     "host_soc.h", "host_stm32.c", "../modules/board_edp.c", "../modules/board_display.h"),
    ("lib/trace_readwrite.c", f"{DRM}/stm/lvds.c", f"{DRM}/mediatek/mtk_dp.c",
     f"{DRM}/mediatek/mtk_dp_reg.h",
     *(f"{DRM}/bridge/{name}.c" for name in ("fsl-ldb", "lontium-lt9211", "parade-ps8622",
                                             "tc358767", "tc358775", "ti-sn65dsi83"))))
RCAR = Part("rcar", ("host_rcar.?", "host_soc.h"), (f"{DRM}/renesas/rcar-du/rcar_*",))
ROCKCHIP = Part("rockchip", ("rockchip_config.h",), (f"{DRM}/rockchip/rockchip_*",))
SUN4I = Part("sun4i", (), (f"{DRM}/sun4i/sun*",), only_for="debug")


def kernels_files(part: Part, kernel: str) -> list[Path]:
    """A part that has none does not wait for the kernel's source to be downloaded."""
    if not part.kernels_own:
        return []
    tree = fetch("newest") if kernel == "debug" else fetch("source", kernel)
    return [path for pattern in part.kernels_own for path in tree.glob(pattern)]


@cache
def built(part: Part, kernel: str) -> Path:
    """A folder with the part's modules, and the list of their symbols."""
    target, kbuild = kernels.kernel(kernel), MODELS / f"{part.name}.mk"
    ours = [path for pattern in part.ours for path in sorted(MODELS.glob(pattern))]
    if part is SOCS:
        compat = [TOP / path for path in module_sources() if path.parts[0] == "compat"]
    else:
        compat = []
        ours.append(built(SOCS, kernel) / "socs.symvers")

    def build(folder: Path) -> None:
        theirs = kernels_files(part, kernel)
        say(f"building the hosts' modules ({part.name}) for {target.release}")
        source = folder / "source"
        shutil.copytree(TOP / "compat", source / "compat")
        (source / "kernel").mkdir()
        shutil.copy(kbuild, source / "Kbuild")
        for path in ours:
            shutil.copy(path, source)
        for path in theirs:
            shutil.copy(path, source / "kernel")
        kernels.build_modules(target, source, folder)
        shutil.copy(source / "Module.symvers", folder / f"{part.name}.symvers")
        shutil.rmtree(source)

    return cached_build(f"hosts-{part.name}",
                        [*target.identity, *part.kernels_own, kbuild, *ours, *compat], build)


@cache
def needs(module: Path) -> list[str]:
    return run("modinfo", "-F", "depends", module).replace(",", " ").split()


def in_loading_order(names: Sequence[str], parts: Sequence[Part], kernel: str) -> list[Path]:
    """These modules, each after those that it needs. What the parts lack is the kernel's own."""
    found = {path.stem: path for part in parts if part.only_for in ("", kernel)
             for path in built(part, kernel).glob("*.ko")}
    wanted = {*names, *(each for path in found.values() for each in needs(path))}
    stock = kernels.stock_modules(kernels.kernel(kernel), sorted(wanted - set(found)))
    found = {path.stem: path for path in stock} | found

    def with_needs(name: str) -> list[Path]:
        return [*(path for each in needs(found[name]) for path in with_needs(each)), found[name]]

    return list(dict.fromkeys(path for name in names for path in with_needs(name)))
