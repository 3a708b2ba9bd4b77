# SPDX-License-Identifier: GPL-2.0-only
"""Nodes with figures of their own, before the real driver and in the demo."""

import re

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.__main__ import main
from scripts.judge.devicetree import files
from scripts.judge.readers import status
from tests.board.checks import make_demo
from tests.cache import TOP, run
from tests.emulator.node_copy import as_source, body, kept_names
from tests.emulator.wiring import Board
from tests.judge.described import CASES, SEQUENCE, WHOLE, WHOLE_EDP, node
from tests.judge.small_board import BOARD, host, in_aux_bus

WIRING = ("power-supply", "vled-supply", "pwms", "led-enable-gpios")
SCENARIO = """
    coldplug
    for panel in /sys/kernel/debug/panel-notebook/*; do
        section "status of ${panel##*/}"
        cat "$panel/status"
    done"""


def with_panels(changes):
    """A panel for each change to &panel. Probe needs no host, so they all fit into one boot."""
    return Board("b140xw03", extra="".join(f"""
        / {{ pwm{at}: pwm{at} {{ compatible = "test,pwm"; #pwm-cells = <3>; }};
             case{at}: case{at} {{ compatible = "auo,b140xw03"; power-supply = <&vdd>;
                                   pwms = <&pwm{at} 0 1000000 0>; }}; }};
        {change.replace("&panel", f"&case{at}")}""" for at, change in enumerate(changes)))


@pytest.mark.kernels("6.12")
def test_the_driver_agrees_with_the_judge(boot):
    """judge/test_described.py has the judge's verdict on each case."""
    result = boot(with_panels(case.source for case in CASES.values()), SCENARIO)
    for at, (name, case) in enumerate(CASES.items()):
        said = "\n".join(re.findall(rf"panel-notebook case{at}: (.*)", result.log))
        assert (f"status of case{at}" in result.sections) == (not case.error), (name, said)
        assert case.message in said, (name, said)


def written_node(toml, folder):
    """What --write gives the small board's panel, but for its wiring."""
    old, new, limits = folder / "old.dtb", folder / "new.dtb", folder / "limits.toml"
    run("dtc", "-qq", "-O", "dtb", "-o", old, input=BOARD + host("test,host"))
    limits.write_text(toml)
    assert main([str(old), "--limits", str(limits), "--write", str(new)]) == 0
    panel = files.read(new).children["panel"]
    figures = {name: as_source(panel, name) for name in kept_names(panel) if name not in WIRING}
    return f"&panel {{ {body(figures)} }};"


@pytest.mark.kernels("6.12")
def test_each_of_our_files_gives_a_node_with_its_rules(boot, tmp_path):
    """Once as a panel that we do not know, and once as ours with a row more."""
    cases = []
    for panel, sheet in DATASHEETS.items():
        toml = (TOP / f"panels/{panel}.toml").read_text()
        rules = [step[:5] for step in sheet.sequence]
        cases += [(re.sub("compatible = .*", "", toml), "devicetree's panel", rules),
                  (toml.replace("sequence = [", 'sequence = ["off VDD down, VDD on: 900.5+",'),
                   sheet.name, [("off", "VDD down", "VDD on", 900.5, float("inf")), *rules])]
    result = boot(with_panels(written_node(toml, tmp_path) for toml, _, _ in cases), SCENARIO)

    for at, (_, name, rules) in enumerate(cases):
        shown = result.sections[f"status of case{at}"]
        assert shown.startswith(f"panel:  {name}\n")
        assert [row[:5] for row in status.rows_from_node(shown)] == rules
    assert not [message for message in result.messages if "no effect" in message]


OFF_TIME = r"T10 +VDD off +VDD on +760\+ +76\d\.\d+ +ok"
ALLWINNER = host("allwinner,sun7i-a20-tcon0") + WHOLE + node(
    'compatible = "panel-notebook-lvds", "panel-lvds"; /delete-property/ width-mm; '
    "/delete-property/ height-mm;")
# The emulated board gives such a node its two ports.
TWO_LINKS = WHOLE + node('data-mapping = "vesa-24"; ports { port@0 { dual-lvds-odd-pixels; }; };')


@pytest.mark.parametrize("source, words", [
    (SEQUENCE, "B140XW03 with"), (WHOLE_EDP, "eDP-1, 293x165 mm"), (TWO_LINKS, "1366x768, 72000")
], ids=["own-sequence", "edp", "two-links"])
def test_the_demo_judges_a_source_by_its_own_figures(source, words, tmp_path):
    (tmp_path / "my.dtsi").write_text(source)
    status, printed = make_demo(tmp_path, f"DTS={tmp_path}/my.dtsi")
    assert status == 0 and re.search(OFF_TIME, printed) and words in printed, printed
    assert "driver:" not in printed, printed


@pytest.mark.parametrize("source", [
    ALLWINNER, host("test,host") + in_aux_bus("") + WHOLE_EDP], ids=["allwinner", "edp"])
def test_the_demo_judges_a_board_by_its_own_figures(source, tmp_path):
    """test_new_panel.py does so for a node that the judge has written."""
    run("dtc", "-qq", "-O", "dtb", "-o", tmp_path / "my.dtb", input=BOARD + source)
    status, printed = make_demo(tmp_path, f"DTB={tmp_path}/my.dtb")
    assert status == 0 and re.search(OFF_TIME, printed) and "driver:" not in printed, printed
