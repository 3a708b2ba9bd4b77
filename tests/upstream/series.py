# SPDX-License-Identifier: GPL-2.0-only
"""Runs "make patches", and applies what it writes to the newest kernel."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterable, Iterator, Optional

from scripts.patches import driver, generic, tags
from tests.cache import (ARCHES, DRIVER, TOP, Arg, Failure, build_folder, fetch, make, run,
                         scratch_tree)

NAME, EMAIL = "panel-notebook CI", "ci@example.invalid"
# What a panel's binding refers to. To load all the kernel's bindings takes a minute.
COMMON_SCHEMAS = [driver.BINDING.parents[2] / f"{name}.yaml" for name in (
    "display/lvds-data-mapping", "display/panel/panel-common", "display/panel/panel-timing",
    "display/panel/display-timings", "display/lvds", "display/lvds-dual-ports",
    "leds/backlight/common")]
AS_MODULE = (TOP / "tests/minimal.config").read_text() + "CONFIG_DRM_PANEL_NOTEBOOK=m\n"
BUILT_IN = AS_MODULE.replace("NOTEBOOK=m", "NOTEBOOK=y")
TESTS_AS_MODULE = AS_MODULE + "CONFIG_KUNIT=m\nCONFIG_DRM_PANEL_NOTEBOOK_KUNIT_TEST=m\n"


def make_patches(out: Path, *variables: str, tree: Optional[Path] = None,
                 name: Optional[str] = NAME, checkout: Path = TOP,
                 stdout: int = subprocess.PIPE) -> subprocess.CompletedProcess[str]:
    """With no git identity but the given one, from a checkout that has none of its own."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    config = out.with_name("gitconfig")
    config.touch()
    if name:
        run("git", "config", "-f", config, "user.name", name)
        run("git", "config", "-f", config, "user.email", EMAIL)
    environment |= dict(GIT_CONFIG_GLOBAL=str(config), GIT_CONFIG_NOSYSTEM="1")
    if not tree:
        environment["GIT_DIR"] = os.devnull
    return subprocess.run(
        ["make", "-sC", checkout, "patches", f"KERNEL_TREE={tree or fetch('newest')}",
         f"OUT={out}", *variables], env=environment, stdout=stdout, stderr=subprocess.PIPE,
        text=True)


def write(folder: Path, *variables: str, tree: Optional[Path] = None,
          checkout: Path = TOP) -> list[Path]:
    """The cover letter and the patches."""
    done = make_patches(folder / "out", *variables, tree=tree, checkout=checkout)
    if done.returncode:
        raise Failure(done.stderr)
    return sorted(folder.glob("out/*.patch"))


def once_a_run(folder: Path) -> list[Path]:
    """The driver's series. The first worker to ask writes it for the others."""
    with build_folder("series", "writing the series"):
        folder.mkdir(exist_ok=True)
        return sorted(folder.glob("out/*.patch")) or write(folder)


def copy_from_newest(folder: Path, paths: Iterable[Arg]) -> None:
    newest = fetch("newest")
    for path in paths:
        if (newest / path).is_file():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(newest / path, folder / path)


def copy_touched_files(folder: Path, series: list[Path]) -> None:
    copy_from_newest(folder, {path for patch in series
                              for path in re.findall(r"^--- a/(\S+)", patch.read_text(), re.M)})


def small_tree(folder: Path) -> Path:
    """As much of the newest kernel as either series and get_maintainer.pl need."""
    copy_from_newest(folder, [driver.MAINTAINERS, *driver.HOOKS, *generic.FILES,
                              *generic.CONCERNED, "COPYING", "CREDITS", "Kbuild", "Makefile",
                              "README", tags.RULES, "scripts/get_maintainer.pl"])
    # get_maintainer.pl takes 20 seconds to look for the keywords.
    maintainers = folder / driver.MAINTAINERS
    maintainers.write_text(re.sub(r"(?m)^K:.*\n", "", maintainers.read_text()))
    for name in "arch include fs init ipc kernel lib".split():
        (folder / name).mkdir(exist_ok=True)
    return folder


def apply(patch: Path, folder: Path) -> None:
    run("patch", "-sp1", "--fuzz=0", "-i", patch, cwd=folder)


@contextmanager
def patched(name: str, series: list[Path], tmp_path: Path) -> Iterator[Path]:
    """Files that the series leaves as they were keep their times, and are not rebuilt."""
    files = tmp_path / "files"
    copy_touched_files(files, series)
    for patch in series[1:]:
        apply(patch, files)
    with scratch_tree(name) as tree:
        run("rsync", "-rc", f"{files}/", tree)
        if (files / DRIVER).exists():
            run("rsync", "-rc", "--delete", f"{files / DRIVER}/", tree / DRIVER)
        yield tree


def build_with_w1(tree: Path, config: str, wanted: str, arch: str = "arm64") -> Path:
    """Compiles the driver's folder in "w1-tree", with no warning, and returns the wanted object."""
    kbuild: list[Arg] = ["-C", tree, *ARCHES.get(arch, [f"ARCH={arch}"]), "W=1", "KCFLAGS=-Werror"]
    with build_folder(f"w1-{arch}") as build:
        (build / "wanted.config").write_text(config)
        make(*kbuild, f"O={build}", f"KCONFIG_ALLCONFIG={build}/wanted.config",
             "alldefconfig" if arch == "um" else "allnoconfig")
        for line in re.findall(r"CONFIG_DRM_PANEL_NOTEBOOK.*\n", config):
            if line not in (build / ".config").read_text():
                raise Failure(f"Kconfig has refused {line}")

        product = build / DRIVER / wanted
        product.unlink(missing_ok=True)
        said = make(*kbuild, f"O={build}", f"{DRIVER}/")
        if said or not product.exists():
            raise Failure(f"W=1: {said or f'{wanted} was not built'}")
    return product


def keep_only_schema(tree: Path, binding: Path) -> None:
    """Delete the bindings that this one does not need, for a quick dt_binding_check."""
    kept = [binding, *COMMON_SCHEMAS, binding.parents[2] / "vendor-prefixes.yaml"]
    for path in (tree / binding.parents[2]).rglob("*.yaml"):
        if path.relative_to(tree) not in kept:
            path.unlink()


@contextmanager
def binding_check(tree: Path, name: str, binding: Path) -> Iterator[Callable[..., str]]:
    """Runs dt_binding_check, which has to be silent, and yields a checker of devicetrees."""
    tools = fetch("dt-schema") / "wrappers"
    environment = os.environ | {"PATH": f"{tools}:{os.environ['PATH']}"}
    with build_folder(name) as build:
        for old in (build / binding.parent).glob(f"{binding.stem}.example.*"):
            old.unlink()
        said = run("make", "-sC", tree, f"O={build}", *ARCHES["arm64"], "dt_binding_check",
                   f"DT_SCHEMA_FILES={binding.name}", env=environment)
        if said or not (build / binding.with_suffix(".example.dtb")).exists():
            raise Failure(f"dt_binding_check: {said or 'no example was compiled'}")
        schema = build / "Documentation/devicetree/bindings/processed-schema.json"
        yield lambda *dtbs: run(tools / "dt-validate", "-m", "-s", schema, *dtbs)
