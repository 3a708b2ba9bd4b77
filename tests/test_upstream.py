# SPDX-License-Identifier: GPL-2.0-only
"""The series that "make patches" writes, applied to the newest kernel."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
import yaml

from scripts.patches import BINDING, HOOKS, MAINTAINERS, MANUAL
from tests import checkpatch, kunit
from tests.board.kernels import kernel
from tests.cache import (ARCHES, DRIVER, TOP, build_folder, clean_build, fetch, make, run,
                         scratch_tree)

NAME, EMAIL = "panel-notebook CI", "ci@example.invalid"


def make_patches(out, *variables, tree=None, name=NAME):
    """With no git identity but the given one, from a checkout that has none of its own."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    config = out.with_name("gitconfig")
    config.touch()
    if name:
        run("git", "config", "-f", config, "user.name", name)
        run("git", "config", "-f", config, "user.email", EMAIL)
    environment |= dict(GIT_CONFIG_GLOBAL=config, GIT_CONFIG_NOSYSTEM="1")
    if not tree:
        environment["GIT_DIR"] = os.devnull
    return subprocess.run(
        ["make", "-sC", TOP, "patches", f"KERNEL_TREE={tree or fetch('newest')}", f"OUT={out}",
         *variables], env=environment, capture_output=True, text=True)


@pytest.fixture(scope="session")
def series(tmp_path_factory):
    out = tmp_path_factory.mktemp("series") / "out"
    done = make_patches(out)
    assert done.returncode == 0, done.stderr
    return sorted(out.glob("*.patch"))


def copy_touched_files(folder, *more):
    for path in [MAINTAINERS, *HOOKS.values(), *more]:
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(fetch("newest") / path, folder / path)


def apply(patch, folder):
    run("patch", "-sp1", "--fuzz=0", "-i", patch, cwd=folder)


@contextmanager
def patched(name, series, tmp_path):
    """Files that the series leaves as they were keep their times, and are not rebuilt."""
    copy_touched_files(tmp_path / "files")
    for patch in series[1:]:
        apply(patch, tmp_path / "files")
    with scratch_tree(name) as tree:
        run("rsync", "-rc", f"{tmp_path}/files/", tree)
        run("rsync", "-rc", "--delete", f"{tmp_path}/files/{DRIVER}/", tree / DRIVER)
        yield tree


def test_kunit_inside_the_tree(series, tmp_path, record_property):
    with patched("kunit-tree", series, tmp_path) as tree:
        record_property("cases", kunit.run_suites(tree).count_passes())


def test_checkpatch(series, tmp_path):
    # FILE_PATH_CHANGES is said of any new file; get_maintainer.pl is asked instead.
    with patched("upstream-tree", series, tmp_path) as tree:
        assert checkpatch.findings(tree, "--no-signoff", "--ignore=FILE_PATH_CHANGES",
                                   *series[1:]) == []
        for path in (BINDING, MANUAL, DRIVER / "notebook_drv.c", DRIVER / "tests/Makefile"):
            assert EMAIL in run("scripts/get_maintainer.pl", "--nogit", "--nogit-fallback", "-f",
                                path, cwd=tree)


def test_each_patch_builds_and_links(series):
    kbuild = ["-C", kernel("debug").build, *ARCHES["arm64"], "W=1", "CONFIG_DRM_PANEL_NOTEBOOK=m"]
    built = 0
    with clean_build("each-patch") as (folder, environment):
        copy_touched_files(folder)
        for patch in series[1:]:
            apply(patch, folder)
            if (folder / DRIVER / "Makefile").exists():
                assert make(*kbuild, f"M={folder / DRIVER}", env=environment) == "", patch.name
                built += (folder / DRIVER / "panel-notebook.ko").exists()
    assert built == len(series) - 2


@pytest.mark.parametrize("variant", ["m", "y", "kunit"])
def test_w1_in_the_tree(series, tmp_path, variant):
    if variant == "kunit":
        arch, last = ["ARCH=um"], "tests/notebook_random_test.o"
        config = (TOP / DRIVER / ".kunitconfig").read_text() + "CONFIG_KUNIT_UML_PCI=y\n"
    else:
        arch, last = ARCHES["arm64"], "notebook_drv.o"
        config = (TOP / "tests/minimal.config").read_text()
        config += f"CONFIG_DRM_PANEL_NOTEBOOK={variant}\n"

    with patched("upstream-tree", series, tmp_path) as tree, build_folder(f"w1-{variant}") as build:
        (build / "wanted.config").write_text(config)
        kbuild = ["-C", tree, f"O={build}", *arch, "W=1", "KCFLAGS=-Werror"]
        make(*kbuild, f"KCONFIG_ALLCONFIG={build}/wanted.config",
             "alldefconfig" if variant == "kunit" else "allnoconfig")
        assert config.splitlines()[-1] in (build / ".config").read_text()
        assert make(*kbuild, f"{DRIVER}/") == ""
        assert (build / DRIVER / last).exists()


def test_kernel_doc(series, tmp_path):
    with patched("upstream-tree", series, tmp_path) as tree:
        [script] = {path.resolve() for path in tree.glob("*/**/kernel-doc") if path.is_file()}
        sources = sorted((tree / DRIVER).rglob("*.[ch]"))
        assert run(sys.executable, script, "-none", "-Wall", "-Werror", *sources, cwd=tree) == ""


@contextmanager
def schema_tools(series, tmp_path):
    """Runs dt_binding_check, which has to be silent, and yields a checker of devicetrees."""
    tools = fetch("dt-schema") / "wrappers"
    environment = os.environ | {"PATH": f"{tools}:{os.environ['PATH']}"}
    with patched("upstream-tree", series, tmp_path) as tree, build_folder("dt-check") as build:
        for old in (build / BINDING.parent).glob(f"{BINDING.stem}.example.*"):
            old.unlink()
        assert run("make", "-sC", tree, f"O={build}", *ARCHES["arm64"], "dt_binding_check",
                   f"DT_SCHEMA_FILES={BINDING.name}", env=environment) == ""
        assert (build / BINDING.with_suffix(".example.dtb")).exists()
        schema = build / "Documentation/devicetree/bindings/processed-schema.json"
        yield lambda *dtbs: run(tools / "dt-validate", "-m", "-s", schema, *dtbs)


LVDS, EDP = 'compatible = "auo,b140xw03";', 'compatible = "auo,g156han02.0";'
POWER, PORT = "power-supply = <&x>;", "port { endpoint { remote-endpoint = <&x>; }; };"
PWMS = "pwms = <&x 1000000>;"
NODES = {
    "good-lvds": f"{LVDS} {POWER} {PWMS} default-brightness-level = <255>; rotation = <90>; {PORT}",
    "good-edp": f"{EDP} {POWER} no-hpd; self-test-gpios = <&x 0>; backlight = <&x>; {PORT}",
    "no-supply": f"{LVDS} {PORT}",
    "no-port": f"{LVDS} {POWER}",
    "backlight-and-pwms": f"{LVDS} {POWER} {PWMS} backlight = <&x>; {PORT}",
    "backlight-and-enable": f"{LVDS} {POWER} led-enable-gpios = <&x 0>; backlight = <&x>; {PORT}",
    "level-too-high": f"{LVDS} {POWER} {PWMS} default-brightness-level = <256>; {PORT}",
    "level-without-pwm": f"{LVDS} {POWER} default-brightness-level = <2>; {PORT}",
    "hpd-on-lvds": f"{LVDS} {POWER} no-hpd; {PORT}",
    "both-hpd": f"{EDP} {POWER} no-hpd; hpd-gpios = <&x 0>; {PORT}",
    "ddc-on-edp": f"{EDP} {POWER} ddc-i2c-bus = <&x>; {PORT}",
    "no-such-pin": f"{LVDS} {POWER} self-test-gpios = <&x 0>; {PORT}",
    "odd-rotation": f"{LVDS} {POWER} rotation = <45>; {PORT}",
    "a-delay": f"{LVDS} {POWER} post-pwm-on-delay-ms = <10>; {PORT}",
}


def test_the_schema_rejects_wrong_nodes_and_accepts_dts(series, tmp_path):
    source = "".join(f"{name} {{ {body} }};" for name, body in NODES.items())
    run("dtc", "-qq", "-O", "dtb", "-o", tmp_path / "nodes.dtb",
        input=f"/dts-v1/; / {{ x: x {{ #pwm-cells = <1>; #gpio-cells = <1>; }}; {source} }};")
    boards = make("-C", TOP, "dtbs", f"OUT={tmp_path}/dtbs").split()
    bases = [tmp_path / "dtbs" / f"{overlay.stem}.dtb" for overlay in TOP.glob("dts/*.dtso")]
    assert len(boards) == 9

    def findings(text):
        """Without the file's name, or the dump of a node, which an overlay's phandles change."""
        return {re.sub(r"^\S+\.dtb: |{.*}", "", line) for line in text.splitlines()
                if ".dtb: " in line}

    with schema_tools(series, tmp_path) as validate:
        rejected = set(re.findall(r"nodes\.dtb: ([\w-]+) \(auo,", validate(tmp_path / "nodes.dtb")))
        assert rejected == {name for name in NODES if not name.startswith("good")}
        # The boards have findings of their own; ours must add none.
        assert findings(validate(*boards)) - findings(validate(*bases)) == set()


def test_what_the_series_holds(series):
    letter, binding, *rest = (patch.read_text() for patch in series)
    everything = "".join([letter, binding, *rest])
    touched = set(re.findall(r"^\+\+\+ b/(\S+)", everything, re.M))

    assert re.findall(r"^\+\+\+ b/(\S+)", binding, re.M) == [str(BINDING)]
    assert {path for path in touched if not path.startswith(str(DRIVER))} == {
        str(path) for path in (BINDING, MANUAL, MAINTAINERS, *HOOKS.values())}
    assert f"+  - {NAME} <{EMAIL}>\n" in binding and f"+M:\t{NAME} <{EMAIL}>\n" in rest[0]
    assert all(f"From: {NAME} <{EMAIL}>\n" in text for text in (letter, binding, *rest))
    assert "Signed-off-by" not in everything and " HERE ***" not in letter
    assert letter.count("*** SUBMITTER") == 2 and "emulated board only" in letter
    assert re.search(r"^b140xw03 +panel-simple +\d of 9", letter, re.M)


def test_a_git_tree_stays_unchanged_and_an_odd_name_stays_text(tmp_path):
    tree, out = tmp_path / "a tree", tmp_path / "it's out"
    copy_touched_files(tree, "scripts/get_maintainer.pl", "COPYING", "CREDITS", "Kbuild",
                       "Makefile", "README")
    for folder in "arch include fs init ipc kernel lib".split():
        (tree / folder).mkdir()
    for command in (["init"], ["add", "."], ["commit", "--no-verify", "--no-gpg-sign", "-m", "x"]):
        run("git", "-c", f"user.name={NAME}", "-c", f"user.email={EMAIL}", *command, cwd=tree)
    before = {path: path.stat().st_mtime_ns for path in tree.rglob("*")}

    name = r"CI: \1 $(true) & #é"
    done = make_patches(out, "SIGNOFF=1", tree=tree, name=name)
    assert done.returncode == 0, done.stderr
    assert {path: path.stat().st_mtime_ns for path in tree.rglob("*")} == before
    assert "dri-devel@lists.freedesktop.org" in done.stdout and "git send-email " in done.stdout

    letter, *patches = sorted(out.glob("*.patch"))
    assert f"base-commit: {run('git', 'rev-parse', 'HEAD', cwd=tree)}" in letter.read_text()
    run("git", "-c", f"user.name={NAME}", "-c", f"user.email={EMAIL}", "am", "--no-gpg-sign",
        *patches, cwd=tree)
    assert run("git", "log", "-1", "--format=%an", cwd=tree) == f"{name}\n"
    assert f"Signed-off-by: {name} <{EMAIL}>" in run("git", "log", "-1", cwd=tree)
    assert yaml.safe_load((tree / BINDING).read_text())["maintainers"] == [f"{name} <{EMAIL}>"]


def test_without_an_identity_it_says_how_to_set_one(tmp_path):
    done = make_patches(tmp_path / "out", name=None)
    assert done.returncode and "git config --global user.email" in done.stderr
    assert not (tmp_path / "out").exists()
