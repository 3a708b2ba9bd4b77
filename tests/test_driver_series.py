# SPDX-License-Identifier: GPL-2.0-only
"""How the driver's series is cut into patches."""

import re

from scripts.judge.limits import VLED
from scripts.patches.driver import BINDING, HOOKS, MAINTAINERS, MANUAL, stages
from tests.board.checks import TWO_CYCLES, assert_all_off, assert_rules_kept
from tests.board.emulator import boot
from tests.board.kernels import kernel
from tests.board.wiring import Board, pwm_backlight
from tests.cache import ARCHES, DRIVER, TOP, clean_build, make, run
from tests.kunit import KERNEL_WARNING
from tests.series import EMAIL, NAME, apply, copy_touched_files


def checkout():
    paths = [BINDING, MANUAL, *(path.relative_to(TOP) for path in (TOP / DRIVER).rglob("*")
                                if path.suffix in ("", ".c", ".h") and path.is_file()
                                and not path.name.endswith(".mod.c"))]
    return {path: (TOP / path).read_text() for path in paths}


def test_each_patch_builds_and_the_first_lights_a_panel(series, tmp_path):
    kbuild = ["-C", kernel("debug").build, *ARCHES["arm64"], "W=1", "CONFIG_DRM_PANEL_NOTEBOOK=m"]
    sizes = []
    with clean_build("each-patch") as (folder, environment):
        module = folder / DRIVER / "panel-notebook.ko"
        copy_touched_files(folder, series)
        for patch in series[1:]:
            apply(patch, folder)
            if re.search(rf"^\+\+\+ b/{DRIVER}/notebook", patch.read_text(), re.M):
                assert make(*kbuild, f"M={folder / DRIVER}", env=environment) == "", patch.name
                sizes.append(int(run("aarch64-linux-gnu-size", module).split()[9]))
                if len(sizes) == 1:
                    run("aarch64-linux-gnu-strip", "-g", "-o", tmp_path / module.name, module)
    assert len(sizes) > 5 and sizes == sorted(set(sizes))

    result = boot(Board("b140xw03", wired=(VLED,), extra=pwm_backlight(10)),
                  "coldplug\n" + TWO_CYCLES, "debug", driver=tmp_path / module.name)
    assert_rules_kept(result)
    assert_all_off(result)
    assert not KERNEL_WARNING.findall(result.console) and result.messages == []


def test_no_patch_adds_a_function_that_nothing_calls():
    for patch, texts in stages(checkout()):
        code = "".join(text for path, text in texts.items()
                       if path.parent == DRIVER and path.suffix == ".c")
        for name in re.findall(r"^(?!static)\w[^(=\n]*\b(notebook_\w+)\(", code, re.M):
            assert len(re.findall(rf"\b{name}\b", code)) > 1, (name, patch.message)


def test_each_feature_brings_its_tests_and_follows_its_binding():
    before = {}
    for patch, texts in stages(checkout()):
        changed = {path for path in texts if texts[path] != before.get(path)}
        assert BINDING not in changed or changed == {BINDING}
        if DRIVER / "notebook.h" in before and any(path.parent == DRIVER for path in changed):
            assert any(path.name.endswith("_test.c") for path in changed), patch.message

        code = "".join(text for path, text in texts.items() if path.parent == DRIVER)
        for used, described in [('"pwms"', "pwms:"), ('"hpd"', "hpd-gpios:"),
                                ('"self-test"', "self-test-gpios:")]:
            assert used not in code or described in texts[BINDING]
        before = texts


def test_the_first_patch_has_no_later_feature():
    _, (_, texts), *_ = stages(checkout())
    code = "".join(text for path, text in texts.items() if path.parent == DRIVER)
    assert not re.findall(r"pwm_apply|drm_dp_|debugfs|adopt|module_param|try_module_get", code)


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
