# SPDX-License-Identifier: GPL-2.0-only
"""Nodes with figures of their own, and --limits for a devicetree.

board/test_described.py holds the driver against the same nodes.
"""

import re
import shutil

import pytest

from scripts.judge.devicetree import files
from tests.cache import TOP, run
from tests.emulator.fragments import unlike
from tests.judge.described import CASES, SEQUENCE, WHOLE, node, rows, timing
from tests.judge.small_board import IMX6, STOCK, assert_findings, host, volts, without

# The figures of WHOLE.
X133 = """name = "Example X133"
data_mapping = "jeida-18"
width_mm = 293
height_mm = 165
mode_khz = 72000
mode_h = [1366, 48, 32, 54]
mode_v = [768, 3, 5, 24]
clock_khz = [65000, 80000]
htotal = [1456, 1700]
vdd_mv = [3000, 3600]
vled_mv = [7000, 20000]
pwm_hz = [200, 10000]
min_duty = 5
sequence = ["T1 VDD on, VDD good: 0.5-30", "T2 VDD good, video on: 0-40",
  "T3 video on, LED_EN on: 300+", "T4 VLED good, PWM on: 30-70", "T5 PWM on, LED_EN on: 20-100",
  "T6 LED_EN off, PWM off: 15+", "T7 PWM off, VLED off: 25+", "T8 LED_EN off, video off: 120+",
  "T9 video off, VDD off: 0-40", "T10 VDD down, VDD on: 750+"]
"""
RELATIVE = 'name = "AUO B156XTN02.2"\nlike = "b156xtn03.4"\n' + X133[X133.index("sequence"):]
ALLWINNER = host("allwinner,sun7i-a20-tcon0")
CCM = '/ { ccm { compatible = "fsl,imx6q-ccm"; #clock-cells = <1>; }; };'


def changed(old, new, toml=X133):
    assert old in toml
    return toml.replace(old, new)


def with_line(line):
    return changed('750+"', f'750+", {line!r}')


@pytest.fixture
def limits(tmp_path):
    def save(toml):
        (tmp_path / "x133.toml").write_text(toml)
        return "--limits", tmp_path / "x133.toml"
    return save


@pytest.fixture
def write(compiled, judge, limits, tmp_path):
    """Returns what was said, and the new node. The fragment must give the same tree as the blob."""
    def with_file(toml, board=STOCK):
        for name in "new.dtsi", "new.dtb":
            (tmp_path / name).unlink(missing_ok=True)
            status, said = judge(compiled(board), *limits(toml), "--write", tmp_path / name)
            assert status == 0, said
        root = files.read(tmp_path / "new.dtb")
        fragment = run("cpp", "-P", "-undef", "-x", "assembler-with-cpp", tmp_path / "new.dtsi")
        assert unlike(root, files.read(compiled(board + fragment))) == []
        assert said.endswith(judge(tmp_path / "new.dtb", *limits(toml))[1])
        assert judge(tmp_path / "new.dtb")[0] == 0
        return said, root.children["panel"]
    return with_file


@pytest.mark.parametrize("case", CASES)
def test_what_probe_refuses_is_an_error(case, compiled, judge):
    source, error, _ = CASES[case]
    status, said = judge(compiled(host("test,host") + source))
    assert re.findall(r"^error: (\S+: \S+):", said, re.M) == [error] * bool(error), said
    assert status == bool(error)


@pytest.mark.parametrize("source, expected", [
    (WHOLE, []),
    (WHOLE + volts("vled", 21000), ["error: /panel: vled-supply: .* for VLED is 7000-20000 mV"]),
    (WHOLE + node("pwm-range-hz = <5000 10000>;"), [r"error: /panel: pwms: .*\(5000-10000 Hz"]),
    (SEQUENCE + without("vled", "gpio"), ["warning: .* cannot time T4 T7;"]),
    (WHOLE + node('compatible = "panel-notebook-lvs";'), ["error: .* nearly matches"]),
    (WHOLE + node("pwm-range-khz = <1 2>;"), ["warning: .* write pwm-range-hz if that is meant"]),
    (SEQUENCE + node("pwm-range-hz = <100 2000>;"), ["warning: .* pwm-range-hz: it has no effect"]),
    (WHOLE + ALLWINNER, ['error: .* set it to "panel-notebook-lvds", "panel-lvds" alone']),
    (WHOLE + ALLWINNER + node('compatible = "panel-notebook-lvds", "panel-lvds"; '
                              '/delete-property/ width-mm; data-mapping = "jeida-24";'),
     ["error: /panel: data-mapping: .* behind sun4i"]),
    (WHOLE + IMX6 + CCM + timing("clock-frequency = <71000000 72000000 73000000>;"),
     ["error: .* allowed is 71-73 MHz"]),
    (WHOLE + IMX6 + CCM + timing("clock-frequency = <72000000>;"),
     ["warning: /panel: panel-timing: it asks for 72 MHz and the panel gets 37.714 MHz"]),
])
def test_a_node_is_checked_by_its_own_figures(source, expected, compiled, judge):
    assert_findings(*judge(compiled(source)), expected)


def test_the_plain_driver_does_not_suit(compiled, judge):
    assert "plain driver does not suit: it ignores power-sequence." in judge(compiled(SEQUENCE))[1]
    assert "does not suit: it takes no panel from the devicetree" in judge(compiled(WHOLE))[1]
    assert "plain driver suits" in judge(compiled(CASES["disabled-sequence"].source))[1]


@pytest.mark.parametrize("board", [STOCK, "", SEQUENCE, WHOLE + timing("hactive = <1280>;")],
                         ids=["stock", "ours", "own-sequence", "other-figures"])
def test_a_file_gives_the_node_that_a_person_would_write(board, write, compiled, judge, limits):
    said, ours = write(X133, board)
    assert said.endswith("errors: 0, warnings: 0\n") and ours.strings("label") == ["Example X133"]
    by_hand = files.read(compiled(WHOLE + timing("hsync-active = <0>; vsync-active = <0>;")))
    for theirs in by_hand.children["panel"].walk():
        [mine] = (each for each in ours.walk() if each.path == theirs.path)
        if "/port" not in mine.path:
            assert theirs.properties.items() <= mine.properties.items() or mine is ours
            assert {*mine.children} == {*theirs.children}
    for name in ("compatible", "data-mapping", "vdd-range-microvolt", "vled-range-microvolt",
                 "pwm-range-hz", "pwm-min-duty-percent", "width-mm", "height-mm"):
        assert ours.properties[name] == by_hand.children["panel"].properties[name]


TWO_LINKS = changed("[65000, 80000]", "[130000, 150000]", changed("= 72000", "= 140000"))
TWO_LINKS += "dual_link = true"


@pytest.mark.parametrize("board, ports", [
    (host("ti,sn65dsi84"), [2, 3]), (IMX6 + CCM, [4]),
    (host("fsl,imx8mp-ldb") + "&host { ports { /delete-node/ port@2; port@1 { reg = <1>; "
     "host_out: endpoint { remote-endpoint = <&panel_in>; }; }; }; };", [1, 2]),
], ids=["sn65dsi84", "imx6", "imx8mp"])
def test_two_links_are_written_as_the_host_reads_them(board, ports, write):
    said, panel = write(TWO_LINKS, STOCK + board)
    odd, even = panel.children["ports"].children.values()
    assert odd.has("dual-lvds-odd-pixels") and even.has("dual-lvds-even-pixels")
    assert [end.follow("remote-endpoint").parent.cell("reg")
            for port in (odd, even) for end in port.children.values()] == ports
    assert "port" not in panel.children and said.endswith("errors: 0, warnings: 0\n")
    if ccm := panel.root.children.get("ccm"):
        assert ccm.cells("assigned-clocks")[1::2] == [33, 34] and "137.143 MHz" in said


def test_a_second_link_that_is_not_certain_is_not_written(compiled, judge, limits, tmp_path):
    def attempt(board):
        return judge(compiled(STOCK + board), *limits(TWO_LINKS), "--write", tmp_path / "new.dtsi")

    for board in "", ALLWINNER:
        status, said = attempt(board)
        assert status == 2 and "which sends one link" in said, said
    status, said = attempt(host("renesas,r8a7795-lvds"))
    assert status == 1 and "/panel/ports/port@1/endpoint: fill in remote-endpoint" in said, said


def test_both_of_an_imx6s_clocks_count_for_two_links(write, judge, tmp_path):
    write(TWO_LINKS, STOCK + IMX6 + CCM)
    run("fdtput", tmp_path / "new.dtb", "/ccm", "assigned-clock-parents",
        *run("fdtget", tmp_path / "new.dtb", "/ccm", "assigned-clock-parents").split()[:3], "195")
    assert_findings(*judge(tmp_path / "new.dtb"), ["error: /ccm: .* have different parents"])


def test_a_sequence_that_is_looser_than_the_named_panels_draws_a_warning(compiled, judge):
    dtb = compiled(SEQUENCE + '&{/panel/power-sequence/t10} { min-us = <399000>; };')
    assert_findings(*judge(dtb), [])
    status, said = judge(dtb, "--panel", "B140XW03")
    assert status == 0 and "there is T10 399+ ms, but our AUO B140XW03 V0 has T13 400+ ms" in said
    assert "VDD on there" not in judge(compiled(SEQUENCE), "--panel", "B140XW03")[1]
    assert_findings(*judge(compiled(), "--panel", "B140XW03"), [])


def test_a_second_run_changes_nothing(write, judge, limits, tmp_path):
    write(X133)
    for more in limits(X133), ():
        said = judge(tmp_path / "new.dtb", *more, "--write", tmp_path / "again.dtb")[1]
        assert said.startswith("Nothing had to change."), said


def test_a_relative_keeps_the_compatible_if_only_its_sequence_differs(write):
    _, panel = write(RELATIVE)
    assert panel.strings("compatible") == ["auo,b156xtn03.4"]
    assert [*panel.children] == ["port", "power-sequence"] and not panel.has("pwm-range-hz")
    assert panel.children["power-sequence"].children["t10"].cells("min-us") == [750000]

    _, panel = write(RELATIVE + "vled_mv = [9000, 18000]")
    assert panel.strings("compatible") == ["panel-notebook-lvds"] and panel.cell("width-mm") == 344
    assert panel.cell("pwm-min-duty-below-1khz-percent") == 1


def test_a_copy_of_our_file_gets_a_sequence_only_if_that_is_corrected(write):
    ours = (TOP / "panels/b140xw03.toml").read_text()
    assert [*write(ours, WHOLE)[1].children] == ["port"]
    _, panel = write(changed("400+", "450+", ours))
    assert panel.strings("compatible") == ["auo,b140xw03"] and "power-sequence" in panel.children


def test_moving_to_one_of_ours_drops_the_figures(compiled, judge, tmp_path):
    status, said = judge(compiled(WHOLE + node('label = "X133";')), "--panel", "b140xw03",
                         "--write", tmp_path / "new.dtb")
    panel = files.read(tmp_path / "new.dtb").children["panel"]
    assert status == 0 and "warnings: 0" in said and [*panel.children] == ["port"]
    assert not panel.has("label", "pwm-range-hz", "width-mm")


def test_an_error_in_the_figures_is_a_marked_place(compiled, judge, tmp_path):
    no_lines = timing("vactive = <0>; vfront-porch = <0>; vsync-len = <0>; vback-porch = <0>;")
    dtb = compiled(WHOLE + no_lines + without("panel", "height-mm"))
    assert judge(dtb, "--write", tmp_path / "new.dtsi")[0] == 1
    assert re.findall(r"(\S+) = <FILL_IN>", (tmp_path / "new.dtsi").read_text()) == [
        "htotal-times-vtotal", "height-mm"]


def test_on_allwinner_panel_lvds_cannot_take_the_node(write):
    _, panel = write(X133, STOCK + ALLWINNER)
    assert panel.strings("compatible") == ["panel-notebook-lvds", "panel-lvds"]
    assert not panel.has("width-mm", "height-mm")


def test_a_clock_that_the_host_can_make_keeps_the_ranges(write):
    said, panel = write(changed("72000", "76000"), STOCK + IMX6 + CCM)
    assert panel.children["panel-timing"].cells("clock-frequency") == [65000000, 68571429, 80000000]
    assert "warnings: 0" in said


def test_a_guess_is_not_written_as_a_limit(write):
    _, panel = write(X133 + "clock_inferred = true\ntotals_inferred = true")
    assert {len(value) for value in panel.children["panel-timing"].properties.values()} == {4}


def test_a_backlights_5_volts_are_vled_if_the_panel_takes_them(write):
    _, panel = write(changed("[7000, 20000]", "[4500, 5500]"), STOCK + volts("vled", 5000))
    assert panel.follow("vled-supply").name == "vled"


def test_a_board_with_no_panel_gets_one(compiled, judge, limits, tmp_path):
    board = without("host_out", "remote-endpoint") + "/delete-node/ &panel;"
    assert judge(compiled(board), *limits(X133), "--write", tmp_path / "new.dtsi")[0] == 1
    filled = re.sub(r"(\S+) = <FILL_IN>;", lambda place: {
        "power-supply": "power-supply = <&vdd>;", "pwms": "pwms = <&pwm 1 1000000 0>;"
    }.get(place[1], ""), (tmp_path / "new.dtsi").read_text())
    assert_findings(*judge(compiled(board + filled), *limits(X133)), [])


def test_names_stay_text(write):
    name = 'X133 */ "; evil = "\\ // ' + "and so on " * 5 + "\u00e9"
    toml = changed('"Example X133"', f"'{name}'")
    for old, new in ("T1 ", "T_power1 "), ("T2 ", "T_power2 "), ("T3 ", "}; "), ("T5 ", "T4 "):
        toml = changed(old, new, toml)
    _, panel = write(changed("T10 ", "*/ ", toml))
    assert panel.strings("label") == [name] and not panel.has("evil")
    assert [row.strings("label") or row.name for row in
            panel.children["power-sequence"].children.values()][:5] == [
                ["Tpow1"], ["Tpow2"], ["row3"], "t4", ["T4"]]


def test_a_min_from_a_ramps_start_is_counted_from_its_end(write):
    _, panel = write(changed("VDD down, VDD on", "VDD off, VDD on",
                             with_line("T11 video on, PWM on: 0+")))
    written = panel.children["power-sequence"].children
    assert written["t10"].strings("from-edge") == ["vdd-down"] and "t11" not in written


def test_steps_that_are_the_hosts_are_left_out_with_a_warning(write):
    said, panel = write((TOP / "tests/limits-v1/whole.toml").read_text(), STOCK + host("test,edp"))
    assert panel.strings("compatible") == ["panel-notebook-edp"]
    assert [*panel.children["power-sequence"].children] == ["t1", "t3", "t7", "t8", "t12"]
    assert re.findall("^warning: .* it cannot have (\\w+)", said, re.M) == ["T4", "T5"]


@pytest.mark.parametrize("toml, words", [
    ((TOP / "tests/limits-v1/least.toml").read_text(),
     "it lacks vdd_mv, vled_mv, pwm_hz, min_duty, width_mm, height_mm, data_mapping, a mode"),
    (changed("pwm_hz = [200, 10000]", ""), "it lacks pwm_hz, which the panel's node needs"),
    (changed("[200, 10000]", "[10, 10000]"), "pwm_hz is [10, 10000], allowed in a node is 20-2"),
    (changed("min_duty = 5", "min_duty = 100"), "min_duty is 100, allowed in a node is 1-99"),
    (changed("72000", "90000"), "the mode has 90000 for clock_khz, allowed by that key is 65000-"),
    (changed("0.5-30", "12-30"), "in the rule T1, the min is 12 ms, allowed is up to 10 ms"),
    (changed("30-70", "30-35"), "in the rule T4, the max is 35 ms, allowed is 40.7 ms or more"),
    (with_line("T11 PWM on, VLED on: 0+"), "no step from PWM on to VLED on, allowed with one of"),
    (changed("750+", "0+"), "it needs a row from VDD down to VDD on, with a min above 0"),
    (changed("750+", "750-900", RELATIVE), "in the rule T10, the max is 900 ms, allowed is none"),
], ids=lambda value: value[:20])
def test_a_file_that_gives_no_node_is_refused(toml, words, compiled, judge, limits, tmp_path):
    status, said = judge(compiled(STOCK), *limits(toml), "--write", tmp_path / "new.dtsi")
    assert status == 2 and "x133.toml: " in said and words in said, said
    assert not (tmp_path / "new.dtsi").exists()


@pytest.mark.parametrize("source, toml, expected", [
    (WHOLE, X133, []),
    (WHOLE, 'name = "X"\n' + X133[X133.index("sequence"):], []),
    (SEQUENCE + rows('t2 { from-edge = "vdd-good"; to-edge = "video-on"; min-us = <0>; '
                     "max-us = <40000>; };") + node('compatible = "auo,b156xtn03.4";'),
     RELATIVE, []),
    (WHOLE, changed("750+", "800+"), [
        r"error: /panel: power-sequence: from VDD down to VDD on there is T10 750\+ ms, but "
        r"x133.toml has T10 800\+ ms"]),
    (WHOLE, changed("750+", "700+"), ["warning: /panel: power-sequence: from VDD down"]),
    (WHOLE, changed("20-100", "20-90"), ["error: .* T5 20-100 ms, but x133.toml has T5 20-90 ms"]),
    (WHOLE, with_line("T11 video on, VLED on: 9+"), ["error: .* VLED on there is no row, but"]),
    (WHOLE, changed("20000]", "15000]"), [r"error: .* is \[7000, 20000\], but .* \[7000, 15000\]"]),
    (WHOLE, changed("min_duty = 5", "min_duty = 6"), ["error: /panel: pwm-min-duty-percent: "]),
    (WHOLE, changed("293", "294"), ["warning: /panel: width-mm: width_mm is 293, but "]),
    (WHOLE, changed("jeida-18", "vesa-24"), ["error: /panel: data-mapping: .* set vesa-24"]),
    (WHOLE, changed("[768,", "[800,"), ["error: /panel/panel-timing: vactive: it is 768"]),
    (WHOLE, changed("80000]", "75000]"), [r"warning: .* clock_khz is \[65000, 80000\], but "]),
    (WHOLE, changed("= 72000", "= 71000"), ["warning: .* at 72 MHz.* has 1366x768 at 71 MHz"]),
    (WHOLE, X133 + "dual_link = true", ["error: /panel: ports: the Example X133 has two links",
                                        "error: /host: compatible: .* which sends one link"]),
    (WHOLE + host("ti,sn65dsi84"), X133 + "dual_link = true",
     ["error: /panel: ports: ", "error: /host: port@3: it does not lead to the panel"]),
    ("", changed("400+", "450+", (TOP / "panels/b140xw03.toml").read_text()),
     [r"error: /panel: compatible: in the driver's table, from VDD down .* T13 400\+ ms, but"]),
], ids=lambda value: "")
def test_a_node_is_held_against_a_file(source, toml, expected, compiled, judge, limits):
    status, said = judge(compiled(source), *limits(toml))
    assert_findings(status, said, expected)
    assert "is ignored" not in said


def test_a_file_for_another_link_or_a_stock_panel(compiled, judge, limits):
    status, said = judge(compiled(WHOLE), *limits(X133 + "edp = true"))
    assert status == 2 and "/panel is an LVDS panel, but edp is true in x133.toml" in said
    said = judge(compiled(STOCK), *limits(X133))[1]
    assert "/panel: add the node power-sequence" in said and "it is missing" not in said


@pytest.fixture
def archive(tmp_path):
    """The sample, as a node with an off time of 900 ms would have made it."""
    def with_compatible(compatible, grade="T-T"):
        folder = shutil.copytree(TOP / "tests/capture-v1", tmp_path / "capture")
        for name, pattern, new in [("manifest", "auo,b140xtn06.0", compatible),
                                   ("status", r"500\+     R-R", f"900+     {grade}"),
                                   ("status", r" [DR]-R ", f" {grade} "),
                                   ("status", "edid: ", "label:  Example X133\nedid: ")]:
            (folder / name).write_text(re.sub(pattern, new, (folder / name).read_text()))
        return folder
    return with_compatible


@pytest.mark.parametrize("compatible, name", [("auo,b140xtn06.0", "AUO B140XTN06.0"),
                                              ("panel-notebook-lvds panel-lvds", "Example X133")])
def test_an_archive_is_judged_by_its_nodes_sequence(compatible, name, archive, judge):
    status, said = judge(archive(compatible))
    said = " ".join(said.split())
    assert status == 1 and re.search(r"T7 VDD off VDD on 910\+ 5\d\d\.\d+ BROKEN", said), said
    assert name in said and "sequence is that of the panel's devicetree node" in said
    assert ("no check is made for pwm_hz, min_duty, clock_khz" in said) == ("X133" in name)


def test_an_archive_without_the_sequence_needs_a_file(archive, judge):
    status, said = judge(archive("panel-notebook-lvds", grade="R-R"))
    assert status == 2 and "has none of its rules; give --limits" in said
