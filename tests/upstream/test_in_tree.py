# SPDX-License-Identifier: GPL-2.0-only
"""Builds the series, and the full driver as scripts/export gives it, inside the newest kernel."""

import json
import sys

import pytest

from tests import kunit
from tests.cache import DRIVER, FULL, TOP, build_folder, run, scratch_tree
from tests.upstream.series import AS_MODULE, BUILT_IN, TESTS_AS_MODULE, build_with_w1, patched

# These take turns at one tree, so on two workers one would only wait.
uses_the_tree = pytest.mark.xdist_group("w1-tree")
module_or_built_in = pytest.mark.parametrize("config", [AS_MODULE, BUILT_IN], ids=["m", "y"])


@uses_the_tree
@module_or_built_in
def test_the_drivers_patch_builds_without_the_next(series, tmp_path, config):
    with patched("w1-tree", series[:3], tmp_path) as tree:
        assert not (tree / DRIVER / "tests").exists()
        build_with_w1(tree, config, "notebook_drv.o")


@uses_the_tree
@pytest.mark.parametrize("driver", ["m", "y"])
def test_the_tests_patch_builds_as_a_module(series, tmp_path, driver):
    config = TESTS_AS_MODULE.replace("NOTEBOOK=m", f"NOTEBOOK={driver}")
    with patched("w1-tree", series, tmp_path) as tree:
        suite = build_with_w1(tree, config, "tests/panel_notebook_kunit.o")

        # There is no vmlinux for modpost, so check here that the suite would link.
        needed = [name for name in run("aarch64-linux-gnu-nm", "-u", suite).split()
                  if name.startswith("notebook_")]
        symbols = run("aarch64-linux-gnu-nm", *suite.parents[1].glob("notebook_*.o")).split()
        assert needed and all(f"__export_symbol_{name}" in symbols for name in needed)


@uses_the_tree
@module_or_built_in
def test_the_full_driver_builds(config):
    with scratch_tree("w1-tree") as tree:
        run(TOP / "scripts/export", tree)
        build_with_w1(tree, config, "full/notebook_drv.o")


@uses_the_tree
def test_the_full_drivers_tests_build():
    config = (TOP / FULL / ".kunitconfig").read_text() + "CONFIG_KUNIT_UML_PCI=y\n"
    with scratch_tree("w1-tree") as tree:
        run(TOP / "scripts/export", tree)
        build_with_w1(tree, config, "full/tests/notebook_random_test.o", "um")


@pytest.mark.xdist_group("upstream-tree")
def test_the_plain_suite_passes_under_a_bare_kunit_py(series, tmp_path, record_property):
    """As a reviewer would run it: with no checkers, no time travel and no other config."""
    with patched("upstream-tree", series, tmp_path) as tree, \
            build_folder("kunit-plain", "building and running the series' KUnit suite") as build:
        run(sys.executable, "tools/testing/kunit/kunit.py", "run", f"--kunitconfig={DRIVER}",
            f"--build_dir={build}", f"--json={tmp_path}/results.json", kunit.QUICK_KERNEL,
            cwd=tree)
        assert not kunit.KERNEL_WARNING.findall((build / "test.log").read_text())

    statuses = dict(kunit.statuses(json.loads((tmp_path / "results.json").read_text())))
    assert {name.split(".")[0] for name in statuses} == {"drm_panel_notebook"}
    assert set(statuses.values()) == {"PASS"}
    record_property("cases", len(statuses))
