# SPDX-License-Identifier: GPL-2.0-only
"""A panel is stated in a few files, and the rest follows from them."""

import re
import shutil
import sys

import pytest

from scripts import dt_tables, tables
from scripts.datasheets import DATASHEETS
from scripts.patches.driver import BINDING, PLAIN_BINDING
from tests.cache import DRIVER, TOP, fetch, run
from tests.upstream.series import (COMMON_SCHEMAS, TESTS_AS_MODULE, build_with_w1, copy_from_newest,
                                   patched, small_tree, write)

STEP = re.compile(r"In (`\S+`(?: and\s`\S+`)?), (before|after|in place of|a new file)"
                  r"(?: `(.*?)`)?:\n\n```\w+\n(.*?)```", re.S)
PAGE = (TOP / "Documentation/adding-a-panel.md").read_text()
BINDINGS = [BINDING, PLAIN_BINDING.relative_to(TOP)]


@pytest.mark.parametrize("page", tables.PAGES, ids=lambda page: str(page.relative_to(TOP)))
def test_what_make_tables_writes_is_fresh(page):
    """Without its mark, a file would stay as it is and count as fresh."""
    mark = (tables.HELP_LIST if page == tables.KCONFIG else
            dt_tables.COMPATIBLES if page in tables.BINDINGS else tables.TABLE)
    assert page in (tables.HOST_TABLE, tables.WAVEFORM) or mark.search(page.read_text())
    assert page.read_text() == tables.fresh(page), "run: make tables"


def test_a_changed_figure_makes_them_stale(tmp_path):
    copy = copy_of_checkout(tmp_path)
    file = copy / "panels/b140xw03.toml"
    file.write_text(file.read_text().replace("VDD on: 400+", "VDD on: 450+"))
    assert run(sys.executable, "-Bm", "scripts.tables", cwd=copy).splitlines() == [
        "wrote Documentation/panels.md", "wrote Documentation/b140xw03.svg",
        "wrote dts/b140xw03.dtsi"]
    assert "PANEL_OFF_TIME_US\t460000\n" in (copy / "dts/b140xw03.dtsi").read_text()
    assert ".off_time = 460," in run(sys.executable, "-Bm", "scripts.c_table", cwd=copy)


@pytest.mark.parametrize("panel", DATASHEETS)
def test_the_bindings_and_a_fragment_name_the_panel(panel):
    compatible, (low, high) = DATASHEETS[panel].compatible, DATASHEETS[panel].pwm_hz
    for binding in BINDINGS:
        assert f" - {compatible}\n" in (TOP / binding).read_text()
        assert f" {compatible}: {low}-{high} Hz\n" in (TOP / binding).read_text()
    assert f'compatible = "{compatible}";' in (TOP / "dts" / f"{panel}.dtsi").read_text()


def copy_of_checkout(folder):
    return shutil.copytree(TOP, folder / "checkout", ignore=shutil.ignore_patterns(".git", "out"))


@pytest.fixture
def checkout(tmp_path):
    """A copy of this checkout, with the page's edits."""
    copy = copy_of_checkout(tmp_path)
    touched = set()
    for names, where, anchor, block in STEP.findall(PAGE):
        for name in re.findall(r"`(\S+)`", names):
            lines = (copy / name).read_text().splitlines(keepends=True) if anchor else []
            [at] = [index for index, line in enumerate(lines) if anchor in line] if anchor else [0]
            lines[at + (where == "after"):at + (where in ("after", "in place of"))] = [block]
            (copy / name).write_text("".join(lines))
            touched.add(name)
    assert touched == {f"{DRIVER}/notebook_panels.c", f"{DRIVER}/full/board/notebook_full_desc.c",
                       "panels/x140.toml", "panels/x215.toml", *map(str, BINDINGS)}
    return copy


@pytest.mark.xdist_group("kunit")
def test_the_made_up_panels_by_the_manuals_steps(checkout):
    """A command that the page gives for both panels is run once."""
    commands = dict.fromkeys("".join(re.findall(r"```sh\n(.*?)```", PAGE, re.S)).splitlines())
    _, kunit, *others = (run("sh", "-c", command, cwd=checkout) for command in commands)
    assert re.search(r"^\d+ passed, 0 failed$", kunit, re.M)

    for (panel, row, mode, rule), demo, dtbs in zip([
            ("x140", "LVDS, 1600x900", "1600x900, 97780", r"VLED on +200\+ +20\d\.\d+"),
            ("x215", "dual LVDS, 1920x1080", "1920x1080, 148500", r"LED_EN on +300\+ +300\.\d+"),
    ], others[::2], others[1::2], strict=True):
        assert f"| `example,{panel}` | {row} |" in (checkout / "README.md").read_text()
        assert kunit.count(f"[PASSED] example,{panel}") > 100
        assert f"mode {mode} kHz" in demo and "9 of 9 rules kept" in demo
        assert re.search(rf"T3 +video on +{rule} +ok", demo)
        assert "driver:" not in demo
        assert (checkout / dtbs.split()[-1]).name == f"imx8mp-evk-{panel}.dtb"


@pytest.mark.parametrize("binding", BINDINGS, ids=["full", "plain"])
def test_the_made_up_panels_meet_the_binding(checkout, tmp_path, binding):
    run("make", "tables", cwd=checkout)
    sibling, dtb = (checkout / run("make", "-s", "dtbs", "BOARD=imx8mp-evk", f"PANEL={panel}",
                                   cwd=checkout).split()[-1] for panel in ("x140", "x215"))
    copy_from_newest(tmp_path, COMMON_SCHEMAS)
    shutil.copy(checkout / binding, tmp_path / BINDING)
    tools, schema = fetch("dt-schema") / "wrappers", tmp_path / "schema.json"
    run(tools / "dt-mk-schema", "-j", "-o", schema, tmp_path / BINDING.parents[2])

    def findings():
        return run(tools / "dt-validate", "-l", BINDING.name, "-s", schema, sibling, dtb)

    assert findings() == ""
    run("fdtput", "-ts", dtb, "/panel", "data-mapping", "jeida-18")
    run("fdtput", "-ts", sibling, "/panel", "data-mapping", "vesa-24")
    found = findings()
    assert "'vesa-24' was expected" in found and "'vesa-24' is not one of" in found


def test_the_small_series_has_the_sibling(checkout, tmp_path):
    series = write(tmp_path, "SERIES=generic", tree=small_tree(tmp_path / "tree"),
                   checkout=checkout)
    assert "\n+      - example,x140\n" in series[1].read_text()
    entry = series[2].read_text().partition("example_x140_mode = {")[2].partition("bus_format")[0]
    for member in (".clock = 97780", ".htotal = 1600 + 48 + 32 + 80", ".vtotal = 900 + 3 + 7 + 16",
                   ".unprepare = 410"):
        assert f"{member},\n" in entry


@pytest.mark.xdist_group("w1-tree")
def test_the_series_has_the_made_up_panels(checkout, tmp_path):
    run("make", "tables", cwd=checkout)
    series = write(tmp_path, tree=small_tree(tmp_path / "tree"), checkout=checkout)
    names = sorted([*(sheet.name for sheet in DATASHEETS.values()), "Example X140", "Example X215"])
    for patch in series[:3]:
        first_list = re.search(r"(^- .*\n)+", patch.read_text(), re.M)[0]
        assert re.findall(r"- (.*) \(", first_list) == names, patch.name
    for compatible in ("example,x140", "example,x215"):
        assert f"\n+      - {compatible}\n" in series[1].read_text()
    # The X215 allows 40 ms from the video's end to VDD off, and the others allow 50.
    assert "a limit of 40 to 50 ms" in " ".join(series[0].read_text().split())

    with patched("w1-tree", series, tmp_path) as tree:
        assert re.findall(r"^\t    (\w.*)", (tree / DRIVER / "Kconfig").read_text(), re.M) == names
        module = build_with_w1(tree, TESTS_AS_MODULE, "panel-notebook.o")
        assert b"example,x140" in module.read_bytes() and b"example,x215" in module.read_bytes()
