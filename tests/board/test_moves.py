# SPDX-License-Identifier: GPL-2.0-only
"""The LVDS panels in the newest kernel's board trees, as they are and as the judge moves them.

The judge must find an error exactly where the driver refuses the node, the panel stays dark or a
value is out of range, and must warn where the driver does. Its findings about the graph, the hosts
and pinctrl are tested in tests/judge/, on made-up trees that are not booted.
"""

import re

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.__main__ import main
from scripts.judge.devicetree import compatibles, files, move, report
from scripts.judge.limits import LED_EN, PWM, VDD, VIDEO, VLED
from tests.board.checks import assert_rules_kept
from tests.cache import Failure, fetch
from tests.emulator import devicetree, fragments, mainline, mistakes, moves, soc


@pytest.fixture(scope="module")
def panels():
    return list(mainline.panels())


@pytest.fixture(scope="module")
def moved(panels):
    return moves.move_each(panels)


def test_the_judge_foretells_what_the_driver_does_with_each_shape(panels):
    shapes = moves.cases(panels)
    booted = moves.boot(shapes + mistakes.as_cases())
    stock, mistaken = booted[:len(shapes)], booted[len(shapes):]
    boards = {board for each in stock for board in each.boards}
    # A board of each way to be found: by panel-simple, by panel-lvds, and in an overlay.
    assert {"imx6q-sabrelite", "tegra20-acer-a500-picasso"} <= boards and "+" in "".join(boards)
    assert len(boards) > 100 and len(stock) > 30
    assert list(mainline.boards().glob("*.no-board")) == []
    # The check can fail, and can pass unaided.
    assert {bool(moves.avoidable(each)) for each in stock} == {True, False}

    assert [(each.boards[0], wrong) for each in booted
            for wrong in mistakes.disagreements(each)] == []
    assert [each.boards[0] for each in mistaken if not mistakes.shows(each)] == []
    said = "\n".join(map(mistakes.driver_said, booted))
    assert [words for words, _ in mistakes.SAME if not re.search(words, said, re.M)] == []


def test_each_moved_shape_keeps_every_rule_that_its_wiring_allows(moved):
    booted = moves.boot(moves.cases(moves.finished(moved)))
    assert sum(len(each.boards) for each in booted) > 80
    assert [(each.boards[0], wrong) for each in booted
            for wrong in (*moves.avoidable(each), *mistakes.disagreements(each))] == []
    assert sum(not each.faults for each in booted) > 10


def test_each_moved_tree_passes_or_has_a_marked_place(moved):
    asked = set()
    for board, (editor, panel) in moved:
        asked |= {edit.name for _, edit in editor.marks}
        if not editor.marks:
            blob = files.as_blob(editor.root, (mainline.boards() / f"{board}.dtb").read_bytes())
            [judged] = report.panels(files.from_blob(blob))
            assert (judged.node.path, judged.errors) == (panel.node.path, []), board
    # Only wires are asked for. Everything else is mended.
    assert asked == {"power-supply", "vled-supply", "regulator-always-on", "pwms", "pwm-inverted",
                     "enable-gpios", "led-enable-gpios"}


def test_a_fragment_for_each_host_compiles_to_the_same_tree(moved, tmp_path):
    """`python3 -m tests.emulator.fragments` does this for every board."""
    hosts = {each.panel.host.driver: (board, each) for board, each in moved
             if each.panel.host and not each.editor.marks}
    assert len(hosts) > 5
    for board, each in hosts.values():
        assert fragments.differences(board, each, tmp_path) == [], board


def test_the_judge_finds_and_moves_each_panel_in_mainline_for_every_model(panels):
    for index, (board, node) in enumerate(panels):
        assert compatibles.is_stock_panel(node), board
        sheet = [*DATASHEETS.values()][index % len(DATASHEETS)]
        editor, panel = move.of_panel(node, sheet)
        assert panel.node.is_a(sheet.compatible) and (editor.marks or not panel.errors), board


def written(board, panel, target):
    return main([str(board), "--panel", panel, "--write", str(target)]), target


def last_write(result, register):
    return [int(value, 16) for value in re.findall(rf" reg={register:x} val=(\w+)", result.trace)
            if int(value, 16) & 1][-1]


def assert_good_picture(result, moved_dtb, lines):
    """The real drivers make the clock that the judge has worked out."""
    assert_rules_kept(result, {PWM: "pwm", VIDEO: result.sources[VIDEO]} | lines)
    assert all(ok for _, ok in result.clock_verdicts()), result.clock_verdicts()
    [judged] = report.panels(files.read(moved_dtb))
    assert {f"{round(khz / 1000, 3):g}" for khz in result.pixel_clocks_khz.values()} == {
        judged.wiring["clock"].split()[0]}


# In both LDBs these are the second link, the split and 24 bits. 18 bits have only one order.
NOT_ONE_LINK_OF_18_BITS = 0b111100


def test_a_new_node_on_an_imx6_lights_the_panel_once_it_is_filled_in(tmp_path):
    """The channel has an old panel's mapping, and the M140NWR2 needs a timing for its clock."""
    tree = fetch("source", soc.KERNEL)
    source = tree / "arch/arm/boot/dts/nxp/imx/imx6q-wandboard.dts"
    old = """&ldb { fsl,dual-channel;
                    lvds-channel@0 { fsl,data-mapping = "spwg"; fsl,data-width = <24>; }; };"""
    devicetree.compile_source(tree, source, tmp_path / "stock.dtb", old)
    status, fragment = written(tmp_path / "stock.dtb", "m140nwr2", tmp_path / "panel.dtsi")
    assert status == 1
    with pytest.raises(Failure, match="syntax error"):
        devicetree.compile_source(tree, source, tmp_path / "moved.dtb", old + fragment.read_text())

    answers = {"power-supply": "&vdd", "vled-supply": "&vled", "pwms": "&pwm3 0 1000000 0",
               "led-enable-gpios": "&gpio2 8 0"}
    filled = re.sub(r"(\S+) = <FILL_IN>", lambda place: f"{place[1]} = <{answers.pop(place[1])}>",
                    fragment.read_text())
    for name, line, volts in ("vdd", 11, 3.3), ("vled", 10, 12):
        filled += f"""/ {{ {name}: {name} {{ compatible = "regulator-fixed"; enable-active-high;
            regulator-name = "{name}"; regulator-min-microvolt = <{volts * 1e6:.0f}>;
            regulator-max-microvolt = <{volts * 1e6:.0f}>; gpio = <&gpio2 {line} 0>; }}; }};"""
    devicetree.compile_source(tree, source, tmp_path / "moved.dtb",
                              old + filled + '&pwm3 { status = "okay"; };')
    assert answers == {} and main([str(tmp_path / "moved.dtb")]) == 0

    result = soc.boot("imx6q-wandboard", "m140nwr2", soc.TWO_CYCLES, dtb=tmp_path / "moved.dtb")
    assert_good_picture(result, tmp_path / "moved.dtb",
                        {signal: result.sources[signal] for signal in (VDD, VLED, LED_EN)})
    assert not last_write(result, 0x8) & NOT_ONE_LINK_OF_18_BITS and result.messages == []


def test_a_moved_imx8mp_has_one_link_and_its_clocks_in_step(tmp_path):
    """The EVK's own panel has two links of 24 bits, and the PLL suits that one."""
    stock = mainline.boards() / "imx8mp-evk+imx8mp-evk-mx8-dlvds-lcd1.dtb"
    status, dtb = written(stock, "b140xw03", tmp_path / "moved.dtb")
    assert status == 0
    result = soc.boot("imx8mp-evk", "b140xw03", """
        cd /sys/kernel/tracing/events/regmap/regmap_reg_write
        echo 'reg == 0x5c || reg == 0x128' >filter
        """ + soc.TWO_CYCLES, dtb=dtb)
    assert_good_picture(result, dtb, {})
    assert not last_write(result, 0x5c) & NOT_ONE_LINK_OF_18_BITS
