# SPDX-License-Identifier: GPL-2.0-only
"""What the full driver does for each host by default, behind that host's own driver."""

from itertools import cycle

import pytest

from scripts.judge.known_hosts import PARALLEL_FORMATS
from scripts.judge.limits import VDD, Edge, off
from tests.board.checks import changes_with_pattern, make_demo, times
from tests.board.host_checks import (JEIDA_24, assert_loses, assert_loses_only_maxima,
                                     assert_right_picture, behind, boot, check_life, shown)
from tests.emulator import host_output, hosts
from tests.emulator.host_output import Output

ONLY_OURS = '&panel { compatible = "auo,b140xw03"; };'
ENCODER = '/include/ "encoder.dtsi"\n' + ONLY_OURS
# The encoder's pin then decides when the panel has video.
POWER_DOWN_PIN = """&encoder { powerdown-gpios = <&gpio 4 1>; };
                    &host { video-gpios = <&gpio 5 0>; };"""
TIDSS_PARALLEL = """
    &host { compatible = "test,tidss-parallel"; };
    &bridge { clocks = <&reference>, <&reference>, <&host>; ports { port@0 { reg = <1>; }; }; };"""
FOLLOWER = """/ { touchscreen {
    compatible = "test,follower"; panel = <&panel>; power-gpios = <&gpio 6 0>; }; };"""

LIVES = [*((host, "6.12") for host in (
    "sun4i", "tidss", "ps8622", "ptn3460", "rcar-lvds", "vc4-dpi", "stm32-lvds", "tc358767",
    "anx7625")), ("sun4i", "debug"), ("sun4i", "5.10"), ("vc4-dpi", "6.1")]


@pytest.mark.parametrize("host, version", LIVES)
def test_modesets_suspends_and_a_shutdown(host, version):
    """The panels and the shutdown's orders take turns; "make check-hosts" has them all."""
    turn, panels = LIVES.index((host, version)), hosts.panels_for(host)
    check_life(behind(host, panel=panels[turn % len(panels)]), version,
               list(hosts.ORDERS)[turn % 2])


def test_sun4i_with_panel_lvds_a_follower_and_a_console():
    blank = "sleep 2; echo 4 >/sys/class/graphics/fb0/blank; sleep 1"
    before, after, followed, console = boot(
        behind("sun4i", loaded_first=("panel-lvds",)), behind("sun4i", loaded_next=("panel-lvds",)),
        behind("sun4i", extra=FOLLOWER, loaded_next=("host_follower",)),
        (behind("sun4i", console=True),
         f"{blank}; echo 0 >/sys/class/graphics/fb0/blank; {blank}"))

    for result in (before, after, followed, console):
        assert_loses(result, lit=2 if result is console else 3)
        assert_right_picture(result)
        assert result.messages == []
    assert "panel-lvds slot0:panel: " in before.log and "panel-lvds slot" not in after.log

    # The touchscreen has power once for each picture, and only while the panel has.
    touch, has_vdd, power_ons = Edge("pattern", True), False, 0
    for _, edge in changes_with_pattern(followed):
        has_vdd = edge.rising if edge.signal == VDD else has_vdd
        assert has_vdd or edge.signal != touch.signal, shown(followed)
        power_ons += edge == touch
    assert power_ons == 3


def test_nodes_that_could_only_give_a_wrong_picture_are_refused():
    no_lvds = '&bridge { compatible = "allwinner,sun8i-v3s-tcon"; };' + ONLY_OURS
    cases = {
        'write compatible = "auo,b140xw03", "panel-lvds";': ("sun4i", ONLY_OURS),
        "put an lvds-encoder node": ("sun4i", no_lvds),
        'data-mapping: "jeida-24" gives no right picture behind sun4i': ("sun4i", JEIDA_24),
        'data-mapping: "jeida-18" gives no right picture behind stm32-lvds': (
            "stm32-lvds", '&panel { data-mapping = "jeida-18"; };'),
        "parallel-format: missing": ("vc4-dpi", "&panel { /delete-property/ parallel-format; };"),
        'parallel-format: the value is "rgb"': ("vc4-dpi", '&panel { parallel-format = "rgb"; };'),
    }
    results = boot(*(behind(host, extra=extra, panel="b140xw03") for host, extra in cases.values()))
    for words, result in zip(cases, results):
        [message] = [each for each in result.messages if not each.startswith("probe with driver")]
        assert words in message and result.changes == [], shown(result)


def test_each_parallel_format_reaches_the_pins():
    results = boot(*((behind("vc4-dpi", parallel_format=name), "kms on 100 off")
                     for name in PARALLEL_FORMATS))
    assert [host_output.sent(result) for result in results] == [
        [Output(name, 0)] for name in PARALLEL_FORMATS]


def test_an_encoder_behind_a_host_that_starts_its_video_first():
    panels = {"sun4i": ENCODER, "tidss": ENCODER + TIDSS_PARALLEL}
    results = boot(*(behind(host, extra=extra + pin, panel="b140xw03")
                     for host, extra in panels.items() for pin in (POWER_DOWN_PIN, "")))
    for result, has_pin in zip(results, cycle([True, False])):
        if has_pin:
            assert_loses(result)
            assert result.messages == []
        else:
            assert_loses_only_maxima(result)
            assert times(result, off(VDD)) == []
            [warning] = result.messages
            assert "the encoder has no powerdown-gpios, so VDD stays on" in warning
        assert host_output.sent(result) == [Output("rgb888", 0)]


def test_what_a_host_sends_is_read_from_its_registers():
    def output(value):
        return f"&bridge {{ {value} }};"

    as_advised, *results = boot(behind("rockchip-lvds"), *((board, "kms on 100 off") for board in (
        behind("rockchip-lvds", extra=output("/delete-property/ rockchip,output;")),
        behind("rockchip-lvds", extra=output('rockchip,output = "duallvds";')),
        behind("rockchip-lvds", extra="&panel { /delete-property/ data-mapping; };"),
        behind("rockchip-lvds", extra=JEIDA_24), behind("tidss", extra=JEIDA_24))))

    assert_loses(as_advised)
    assert host_output.sent(as_advised) == [Output("jeida-18", 1)] and as_advised.messages == []
    assert [host_output.sent(result) for result in results] == [
        [Output("rgb888", 0)], [Output("jeida-18", 2)], [Output("vesa-18", 1)],
        [Output("jeida-24", 1)], [Output("jeida-24", 1)]]
    assert [len(list(host_output.faults(result))) for result in results] == [1, 1, 1, 0, 0]


def test_the_demo_passes_only_with_the_right_picture(tmp_path):
    status, output = make_demo(tmp_path, "HOST=sun4i")
    assert status == 0 and "host: LVDS, jeida-18, 1 link" in output
    assert "9 of 9 rules kept" in output

    status, output = make_demo(tmp_path, "HOST=vc4-dpi", "PLAIN=1")
    assert status == 1 and "9 of 9 rules kept" in output
    assert "NO PASS: the picture is wrong: the host sends parallel, black" in output

    status, output = make_demo(tmp_path, "HOST=tc358767", "PLAIN=1")
    assert status == 1 and "The panel stayed dark" in output
