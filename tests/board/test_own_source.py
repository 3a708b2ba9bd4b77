# SPDX-License-Identifier: GPL-2.0-only
"""`make demo DTS=`, as a user runs it."""

import re

import pytest

from tests.board.checks import make_demo
from tests.cache import TOP, Failure, make
from tests.emulator import own_source, probes
from tests.emulator.wiring import Board

README_NODE = re.search(r"```dts\n(.*?)```", (TOP / "README.md").read_text(), re.S)[1]
INVERTED = "&panel { pwms = <&pwm 0 1000000 PWM_POLARITY_INVERTED>; };\n"
ACTIVE_LOW = "&panel { led-enable-gpios = <&gpio 2 GPIO_ACTIVE_LOW>; };\n"


@pytest.fixture
def demo(tmp_path):
    def with_source(source, *variables):
        (tmp_path / "my.dtsi").write_text(source)
        return make_demo(tmp_path, f"DTS={tmp_path}/my.dtsi", *variables)
    return with_source


@pytest.fixture
def board_with(tmp_path):
    def without_a_boot(source, panel=""):
        (tmp_path / 'my "1".dtsi').write_text(source)
        return own_source.board_with(f'{tmp_path}/my "1".dtsi', Board, panel, "b140xw03")
    return without_a_boot


def panel_node(board):
    return probes.panel_node(probes.tree_of(board))


def boards_rules(printed):
    return re.findall(r"^T\d+", printed.partition("your board's to keep:")[2], re.M)


def rises_in(vcd):
    """The time of each signal's rises, in ms."""
    text = vcd.read_text()
    names = dict(re.findall(r"\$var wire 1 (\S+) (\w+)", text))
    rises = {name: [] for name in names.values()}
    for word in text.partition("$enddefinitions")[2].split():
        if word[0] == "#":
            ms = int(word[1:]) / 1000
        elif word[0] == "1":
            rises[names[word[1:]]].append(ms)
    return rises


def test_the_readmes_node(demo):
    status, printed = demo(README_NODE)
    assert status == 0 and "9 of 9 rules kept" in printed and "driver:" not in printed, printed


def test_an_inverted_pwm_fails_without_an_inverter(demo):
    status, printed = demo(INVERTED)
    assert status == 1 and "9 of 9" not in printed
    assert re.search("PWM pin is high while the light is off: .* add INVERTER=1$", printed, re.M)


def test_inverters_and_no_vled_with_the_plain_driver(demo):
    status, printed = demo(INVERTED + ACTIVE_LOW + "&panel { /delete-property/ vled-supply; };",
                           "INVERTER=both", "PLAIN=1")
    assert status == 0 and "panel-notebook, plain" in printed, printed
    assert boards_rules(printed) == ["T3", "T5", "T8", "T10"]


def test_an_inverted_led_en_is_not_on_before_the_full_driver_drives_it(demo):
    status, printed = demo(ACTIVE_LOW, "INVERTER=LED_EN")
    assert status == 0 and "9 of 9 rules kept" in printed, printed


def test_another_panel_with_no_led_en_and_an_implied_inverter(demo):
    """Its VDD is not the board's own, and HPD has to follow it."""
    status, printed = demo(README_NODE.replace("b140xw03", "g156han02.0") + """
        &{/panel} { /delete-property/ led-enable-gpios; pwm-inverted; hpd-gpios = <&sink 1 0>; };
        &reg_lcd_3v3 { off-on-delay-us = <510000>; };""")
    assert status == 0 and "G156HAN02.0 with panel-notebook" in printed, printed
    assert "implies an inverter" in printed and re.search(r"^T4-6 +HPD on .* ok$", printed, re.M)
    assert "does not switch LED_EN, so" in printed
    assert boards_rules(printed) == ["T8", "T15", "T16", "T9"]


@pytest.mark.parametrize("switches", ["<&gpio 5 GPIO_ACTIVE_HIGH>",
                                      "<&gpio1 3 GPIO_ACTIVE_LOW>, <&expander 1 GPIO_ACTIVE_HIGH>"],
                         ids=["pinebook-pro", "two-on-expanders"])
def test_hpd_follows_the_enable_gpios_of_an_always_on_rail(demo, tmp_path, switches):
    status, printed = demo(f"""&vdd {{ regulator-always-on; }};
                               &panel {{ enable-gpios = {switches}; }};""",
                           "PANEL=g156han02.0", "HPD_MS=120")
    assert status == 0 and "9 of 9 rules kept" in printed, printed
    edges = rises_in(tmp_path / "g156han02.0.vcd")
    assert len(edges["VDD"]) == len(edges["HPD"]) > 2
    assert all(120 <= hpd - vdd < 121 for vdd, hpd in zip(edges["VDD"], edges["HPD"])), edges


def test_a_rail_that_is_always_on_brings_no_false_message(demo):
    status, printed = demo(ACTIVE_LOW + """&vdd { regulator-always-on; };
                                           &panel { /delete-property/ vled-supply; };""",
                           "PANEL=m140nwr2", "INVERTER=LED_EN")
    assert status == 0 and "always on" in printed and " took " not in printed, printed

    status, printed = demo("&vled { regulator-always-on; };", "PANEL=m140nwr2")
    [warning] = re.findall("^driver: .*", printed, re.M)
    names = re.findall(r"\b(?:T\d+|guard)\b", warning)
    assert status == 0 and len(names) == len(set(names)) > 3, warning


def test_the_plain_driver_does_not_undo_an_implied_inverter(demo):
    status, printed = demo(ACTIVE_LOW + "&panel { pwm-inverted; };", "PLAIN=1")
    assert status == 1
    assert re.search("PWM pin is high .* the plain driver ignores pwm-inverted", printed)
    assert re.search("LED_EN pin is high .* add INVERTER=both", printed)


CAUSES = {
    '&panel { compatible = "auo,b140wx03"; };':
        r'/panel: no driver .* "auo,b140wx03"; did you mean "auo,b140xw03"\?',
    "&lvds_out { /delete-property/ remote-endpoint; };":
        "port@1/endpoint: remote-endpoint: .* the link is one-sided",
    '&pwm { compatible = "acme,pwm"; };':
        '/pwm, the pwms of /panel: no driver .* "acme,pwm"\n- /panel: its probe is deferred: .*pwm',
    "&vdd { regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>; };":
        "the kernel says: panel-notebook panel: .*power-supply: 5000 mV",
}


@pytest.mark.parametrize("source", CAUSES, ids=["typo", "one-way", "no-pwm-driver", "5-volts"])
def test_a_dark_panel_gets_its_own_cause(demo, source):
    status, printed = demo(source)
    reasons = printed.partition("The panel stayed dark:")[2]
    named = [each for each, cause in CAUSES.items() if re.search(cause, reasons)]
    assert status == 1 and named == [source], printed


@pytest.mark.parametrize("source, message", [
    ("/* two\n   lines */ &panel {\n\tlabel = oops;\n};\n", ":3: syntax error: label = oops;"),
    ("a { };\nb {\n\tc = <1>\n\td;\n};\n", ":4: syntax error: d;"),
    ("\n&panel {\n\tlabel;\n", ":3: syntax error"),
    ("&panel {\n\n\tpwms = <&pmw 0 1000000>;\n};\n", ":3: there is no label pmw: pwms"),
    ("\n\n&i2c3 { };\n", ":3: there is no label i2c3"),
    ('\n\n#include "pins.h"\n', ":3: pins.h: No such file"),
    ("\n\nvdd: other { };\n", ":3: .*Duplicate label 'vdd'"),
], ids=["syntax", "in-a-bare-node", "unclosed", "phandle", "reference", "include", "label-twice"])
def test_an_error_names_the_users_file_and_line(board_with, source, message):
    with pytest.raises(Failure, match='my "1".dtsi' + message) as failure:
        board_with(source)
    assert not re.search(f"stdin|board.dtsi|{own_source.FILE}", str(failure.value))


def test_macros_and_included_files_leave_the_lines_as_they_are(board_with, tmp_path):
    (tmp_path / "pins.h").write_text("#define LINE 7\n")
    start = '#include "pins.h"\n// &nothing' + "\n" * 20
    node = panel_node(board_with(start + ACTIVE_LOW.replace("2", "LINE")))
    assert node.cells("led-enable-gpios")[1:] == [7, 1]
    with pytest.raises(Failure, match=":22: there is no label nothing"):
        board_with(start + "&nothing { };")


def test_the_node_picks_the_panel_unless_panel_does(board_with, capsys):
    other = '// "auo,g156han02.0"\n&panel { compatible = "ivo,m140nwr2"; };'
    assert board_with(other).panel == "m140nwr2"
    assert board_with('&panel { label = "ivo,m140nwr2"; };', "b140xw03").panel == "b140xw03"
    assert capsys.readouterr().out == ""

    assert board_with(other, "b140xtn06.0").panel == "b140xtn06.0"
    assert "the node is for the IVO M140NWR2" in capsys.readouterr().out
    with pytest.raises(Failure, match="another link; leave PANEL out"):
        board_with(other, "g156han02.0")


def test_a_whole_node_inherits_nothing_from_the_boards(board_with):
    source = README_NODE.replace("vled-supply", "//").replace("panel {", "lcd {")
    node = panel_node(board_with("/dts-v1/;\n#include <dt-bindings/gpio/gpio.h>\n" + source))
    pins = {signal: (pin.controller.path, pin.line) for signal, pin in probes.pins_of(node).items()}
    assert node.path == "/lcd" and "panel" not in node.parent.children
    assert pins == {"VDD": ("/gpio1", 8), "PWM": ("/pwm1", 0), "LED_EN": ("/gpio1", 10)}


@pytest.mark.parametrize("source, implied", [
    ("&panel { brightness-levels = <255 0>; };", {"PWM"}),
    ("&panel { brightness-levels = <0 255>; };", set()),
    (INVERTED, set()),
    (INVERTED + "&panel { brightness-levels = <255 0>; };", set())])
def test_a_falling_table_implies_an_inverter(board_with, source, implied):
    assert probes.implied_inverters(panel_node(board_with(source))) == implied


@pytest.mark.parametrize("variables, message", [
    (["demo", "INVERTER=yes"], "INVERTER is 'yes', allowed is 0, 1"),
    (["demo", "INVERTER=1", "HOST=ps8622"],
     "INVERTER is '1', but is not allowed with BOARD or HOST"),
    (["dtbs", "DTS=my.dtsi"], "make dtbs takes neither DTS nor DTB"),
    (["dtbs", "DTB=my.dtb"], "make dtbs takes neither DTS nor DTB")])
def test_a_variable_is_used_or_refused(variables, message):
    with pytest.raises(Failure, match=message):
        make("-C", TOP, *variables)
