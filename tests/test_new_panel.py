# SPDX-License-Identifier: GPL-2.0-only
"""A panel is stated in a few files, and the rest follows from them."""

import base64
import re
import shutil
import sys

import pytest

from scripts import dt_tables, tables
from scripts.datasheets import DATASHEETS
from scripts.patches.driver import BINDING, PLAIN_BINDING
from tests.cache import DRIVER, TOP, fetch, run
from tests.emulator import emulator, own_board
from tests.emulator.wiring import Board
from tests.judge.small_board import BOARD, STOCK
from tests.upstream.series import (COMMON_SCHEMAS, TESTS_AS_MODULE, build_with_w1, copy_from_newest,
                                   patched, small_tree, write)

STEP = re.compile(r"In `(\S+)`, (before|after|a new file)(?: `(.*?)`)?:\n\n```\w+\n(.*?)```", re.S)
_, FROM_A_FILE, IN_THE_TABLES = (TOP / "Documentation/adding-a-panel.md").read_text().split("\n## ")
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


def edit_by(part, copy):
    """Returns the files that it has touched."""
    touched = set()
    for name, where, anchor, block in STEP.findall(part):
        lines = (copy / name).read_text().splitlines(keepends=True) if anchor else []
        [at] = [index for index, line in enumerate(lines) if anchor in line] if anchor else [0]
        lines.insert(at + (where == "after"), block)
        (copy / name).write_text("".join(lines))
        touched.add(name)
    return touched


def commands_of(part):
    return "".join(re.findall(r"```sh\n(.*?)```", part, re.S)).splitlines()


def captured(dtb, folder):
    """The archive from the emulated board with this tree's node, in place of a real one."""
    (folder / "bin").mkdir(parents=True)
    shutil.copy(TOP / "scripts/capture", folder / "bin/panel-capture")
    board = own_board.board_like(str(dtb), lambda panel, aux_bus: Board(panel), "")
    # That board has no fbdev, so a KMS client stands for a compositor.
    return base64.b64decode(emulator.boot(board, """
        coldplug
        panel-capture -1 'kms on 999000 &' \\
            -0 'killall -q kms; while pidof kms >/dev/null; do usleep 50000; done'
        section archive; base64 panel-capture.tar.gz""", files=folder).sections["archive"])


def test_a_panel_from_a_file_by_the_manuals_steps(tmp_path):
    copy = copy_of_checkout(tmp_path)
    assert edit_by(FROM_A_FILE, copy) == {"x133.toml"}
    run("dtc", "-qq", "-O", "dtb", "-o", copy / "board.dtb", input=BOARD + STOCK)

    def shell(command):
        judge = f"{sys.executable} -Bm scripts.judge"
        return run("sh", "-c", command.replace("panel-judge", judge), cwd=copy)

    *before, capture, verdict = commands_of(FROM_A_FILE)
    written, checked, demo = map(shell, before)
    assert written.endswith(checked) and checked.endswith("errors: 0, warnings: 0\n")
    assert "293x165 mm" in demo and "mode 1366x768, 72000 kHz" in demo and "driver:" not in demo

    assert capture == "panel-capture"
    (copy / "panel-capture.tar.gz").write_bytes(captured(copy / "x133.dtb", tmp_path / "root"))
    with_file, without = shell(verdict), shell(verdict.partition("--limits")[0])
    # The demo runs the board's SN65DSI83, whose video starts well before it enables the panel.
    for said, t3 in (demo, r"3[12]\d"), (with_file, r"30\d"), (without, r"30\d"):
        assert "9 of 9 rules kept" in said and "Example X133" in said
        assert re.search(rf"T3 +video on +LED_EN on +300\+ +{t3}\.\d+ +ok", said)
        assert re.search(r"T10 +VDD off +VDD on +760\+ +76\d\.\d+ +ok", said)
    assert re.search(r"PWM frequency, Hz +200-10000 +1000 +ok", with_file)
    assert "no check is made for pwm_hz" in without


@pytest.fixture
def checkout(tmp_path):
    """A copy of this checkout, with the page's edits to the tables."""
    copy = copy_of_checkout(tmp_path)
    assert edit_by(IN_THE_TABLES, copy) == {
        f"{DRIVER}/notebook_panels.c", f"{DRIVER}/full/board/notebook_full_desc.c",
        "panels/x140.toml"}
    return copy


@pytest.mark.xdist_group("kunit")
def test_a_panel_in_the_tables_by_the_manuals_steps(checkout):
    _, kunit, demo, dtbs = (run("sh", "-c", command, cwd=checkout)
                            for command in commands_of(IN_THE_TABLES))
    assert re.search(r"^\d+ passed, 0 failed$", kunit, re.M)
    assert "| `example,x140` | LVDS, 1600x900 |" in (checkout / "README.md").read_text()
    assert kunit.count("[PASSED] example,x140") > 100
    assert "mode 1600x900, 97780 kHz" in demo and "9 of 9 rules kept" in demo
    assert re.search(r"T3 +video on +VLED on +200\+ +20\d\.\d+ +ok", demo)
    assert "driver:" not in demo
    assert (checkout / dtbs.split()[-1]).name == "imx8mp-evk-x140.dtb"


@pytest.mark.parametrize("binding", BINDINGS, ids=["full", "plain"])
def test_the_made_up_panels_meet_the_binding(checkout, tmp_path, binding):
    """Only the full binding has the one that its node describes."""
    run("make", "tables", cwd=checkout)
    dtbs = [checkout / run("make", "-s", "dtbs", "BOARD=imx8mp-evk", "PANEL=x140",
                           cwd=checkout).split()[-1]]
    if binding == BINDING:
        edit_by(FROM_A_FILE, checkout)
        dtbs.append(tmp_path / "x133.dtb")
        run(sys.executable, "-Bm", "scripts.judge", dtbs[0], "--limits", "x133.toml", "--write",
            dtbs[1], cwd=checkout)
    copy_from_newest(tmp_path, COMMON_SCHEMAS)
    shutil.copy(checkout / binding, tmp_path / BINDING)
    tools, schema = fetch("dt-schema") / "wrappers", tmp_path / "schema.json"
    run(tools / "dt-mk-schema", "-j", "-o", schema, tmp_path / BINDING.parents[2])

    def findings():
        return run(tools / "dt-validate", "-l", BINDING.name, "-s", schema, *dtbs)

    assert findings() == ""
    for dtb in dtbs:
        run("fdtput", "-ts", dtb, "/panel", "data-mapping", "jeida-30")
    found = findings()
    assert all(re.search(f"{dtb.name}: .*'jeida-30' is not one of", found) for dtb in dtbs), found


def test_the_small_series_has_the_sibling(checkout, tmp_path):
    series = write(tmp_path, "SERIES=generic", tree=small_tree(tmp_path / "tree"),
                   checkout=checkout)
    text = "".join(patch.read_text() for patch in series)
    assert "\n+      - example,x140\n" in text
    entry = text.partition("example_x140_mode = {")[2].partition("bus_format")[0]
    for member in (".clock = 97780", ".htotal = 1600 + 48 + 32 + 80", ".vtotal = 900 + 3 + 7 + 16",
                   ".unprepare = 410"):
        assert f"{member},\n" in entry


@pytest.mark.xdist_group("w1-tree")
def test_the_series_has_the_made_up_panel(checkout, tmp_path):
    run("make", "tables", cwd=checkout)
    series = write(tmp_path, tree=small_tree(tmp_path / "tree"), checkout=checkout)
    names = sorted([*(sheet.name for sheet in DATASHEETS.values()), "Example X140"])
    for patch in series[:3]:
        first_list = re.search(r"(^- .*\n)+", patch.read_text(), re.M)[0]
        assert re.findall(r"- (.*) \(", first_list) == names, patch.name
    assert "\n+      - example,x140\n" in series[1].read_text()

    with patched("w1-tree", series, tmp_path) as tree:
        assert re.findall(r"^\t    (\w.*)", (tree / DRIVER / "Kconfig").read_text(), re.M) == names
        module = build_with_w1(tree, TESTS_AS_MODULE, "panel-notebook.o")
        assert b"example,x140" in module.read_bytes()
