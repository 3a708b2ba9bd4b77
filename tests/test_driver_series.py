# SPDX-License-Identifier: GPL-2.0-only
"""How the driver's series is cut into patches."""

import re

import pytest

from scripts.patches.driver import BINDING, HOOKS, MAINTAINERS, MANUAL
from tests.board.kernels import kernel
from tests.cache import ARCHES, DRIVER, clean_build, make
from tests.series import EMAIL, NAME, apply, copy_touched_files, write


@pytest.fixture(scope="module")
def series(tmp_path_factory):
    return write(tmp_path_factory.mktemp("series"))


def test_each_patch_builds_and_links(series):
    kbuild = ["-C", kernel("debug").build, *ARCHES["arm64"], "W=1", "CONFIG_DRM_PANEL_NOTEBOOK=m"]
    built = 0
    with clean_build("each-patch") as (folder, environment):
        copy_touched_files(folder, series)
        for patch in series[1:]:
            apply(patch, folder)
            if (folder / DRIVER / "Makefile").exists():
                assert make(*kbuild, f"M={folder / DRIVER}", env=environment) == "", patch.name
                built += (folder / DRIVER / "panel-notebook.ko").exists()
    assert built == len(series) - 2


def test_what_the_series_holds(series):
    letter, binding, *rest = (patch.read_text() for patch in series)
    everything = "".join([letter, binding, *rest])
    touched = set(re.findall(r"^\+\+\+ b/(\S+)", everything, re.M))

    assert re.findall(r"^\+\+\+ b/(\S+)", binding, re.M) == [str(BINDING)]
    assert {path for path in touched if not path.startswith(str(DRIVER))} == {
        str(path) for path in (BINDING, MANUAL, MAINTAINERS, *HOOKS.values())}
    assert f"+  - {NAME} <{EMAIL}>\n" in binding and f"+M:\t{NAME} <{EMAIL}>\n" in rest[0]
    assert all(f"From: {NAME} <{EMAIL}>\n" in text for text in (letter, binding, *rest))
    assert "Signed-off-by" not in everything
