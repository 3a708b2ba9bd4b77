# SPDX-License-Identifier: GPL-2.0-only
"""The ways in which a board may be wired."""

import re

import pytest

from scripts.judge.devicetree import report
from scripts.judge.limits import HPD, LED_EN, LIGHT, PANELS, PWM, VDD, VIDEO, VLED, off, on
from tests.board.checks import (TWO_CYCLES, assert_all_off, assert_rules_kept, judge_edges, times,
                                times_lit)
from tests.cache import TOP
from tests.emulator import emulator, probes
from tests.emulator.kernels import OLDEST
from tests.emulator.wiring import Board, pwm_backlight

also_on_the_oldest = pytest.mark.kernels("6.12", "6.1", OLDEST)


def without(result, *signals):
    return {signal: source for signal, source in result.sources.items() if signal not in signals}


def manuals_node(label):
    manual = (TOP / "Documentation/node.md").read_text()
    return re.search(rf"^{label}: .*?^}};", manual, re.S | re.M)[0]


@also_on_the_oldest
def test_brightness_through_sysfs(boot):
    board = Board("b140xw03", extra="""
        &panel { pwms = <&pwm 0 20000000 1>; default-brightness-level = <1>; };""")
    result = boot(board, """
        coldplug
        section files; backlight max_brightness; backlight scale; backlight brightness
        backlight brightness 128
        set_='. /guest.sh; backlight'
        kms 2000 on 600 "$set_ brightness 0" 100 "$set_ brightness 255" 100 \
            "$set_ bl_power 4" 100 "$set_ brightness 1" 100 "$set_ bl_power 0" 100 \
            off 100 on 600 off
    """)

    assert result.sections["files"] == "255\nlinear\n1\n"
    assert re.findall(r"=10000000 duty_cycle=([1-9]\d*) polarity=1 enabled=1", result.trace) == [
        "5250000", "10000000", "500000", "500000"]
    assert result.messages == [
        "pwms: a period of 20000000 ns does not give 100-20000 Hz; using 10000000 ns"]
    assert_rules_kept(result)


@also_on_the_oldest
def test_the_manuals_pwm_backlight_node(boot):
    node = manuals_node("backlight").replace("&pwm1", "&pwm")
    node = node.replace("&gpio1 10 GPIO_ACTIVE_HIGH", "&gpio 2 0")
    board = Board("m140nwr2", wired=(VLED,),
                  extra=f"/ {{ {node} }}; &panel {{ backlight = <&backlight>; }};")
    result = boot(board, "coldplug; backlight brightness 1\n" + TWO_CYCLES
                  + "backlight brightness 60")

    assert_rules_kept(result)
    assert_all_off(result)
    assert times_lit(result) == 2 and result.messages == []
    assert 100000 <= min(map(int, re.findall(r"duty_cycle=([1-9]\d*)", result.trace))) < 110000


@also_on_the_oldest
def test_a_pwm_backlight_as_most_boards_have_it(boot):
    """With VLED as its supply and no delays, only the gap before LED_EN cannot be kept."""
    board = Board("b140xw03", wired=(), extra=pwm_backlight(0, "power-supply = <&vled>;"))
    result = boot(board, "coldplug\n" + TWO_CYCLES + """
        unload_display; rmmod panel_notebook; backlight bl_power 0; backlight bl_power 4""")

    end = result.marks("done off")[-1]
    verdicts = judge_edges(PANELS["b140xw03"], [c for c in result.changes if c.us <= end], end)
    assert [each.rule.name for each in verdicts if each.word != "ok"] == ["T6"]
    [message] = result.messages
    assert "PWM-on to LED_EN-on is 0 ms, set post-pwm-on-delay-ms to 10" in message
    assert_all_off(result)


SMARC = """
    / { enable: regulator-enable {
        compatible = "regulator-fixed"; regulator-name = "enable";
        regulator-min-microvolt = <1800000>; regulator-max-microvolt = <1800000>;
        gpio = <&gpio 2 0>; enable-active-high; }; };
    &backlight { /delete-property/ enable-gpios; power-supply = <&enable>;
                 brightness-levels = <0 10 100>; default-brightness-level = <2>; };"""


@pytest.mark.kernels("6.12")
def test_led_en_as_a_regulator_is_reported_and_the_manuals_mend_works(boot):
    board = Board("b140xw03", wired=(VLED,), extra=pwm_backlight(10) + SMARC)
    result = boot(board, "coldplug\n" + TWO_CYCLES)
    [message] = result.messages
    assert "its power-supply's GPIO may be LED_EN" in message
    assert result.ms_until(on(LED_EN), times(result, on(PWM))[0]) < 1

    mended = board.extra + '&enable { status = "disabled"; }; &backlight { status = "disabled"; };'
    result = boot(Board("b140xw03", extra=mended), "coldplug\n" + TWO_CYCLES)
    assert_rules_kept(result)
    assert_all_off(result)
    assert result.messages == []


@pytest.mark.kernels("6.12")
@pytest.mark.parametrize("wired, extra, gpios", [
    ((VLED, PWM), "", {"panel": "led-enable-gpios", "vled": "gpio"}),
    ((), pwm_backlight(10, "power-supply = <&vled>;"),
     {"panel": "led-enable-gpios", "backlight": "enable-gpios"})], ids=["own", "kept"])
def test_a_gpio_of_zero_is_the_same_as_none(boot, wired, extra, gpios):
    """An overlay cannot delete a property, so it writes <0>, which gpiolib takes for no GPIO."""
    def outcome(form):
        board = Board("b140xw03", wired=wired, extra=extra + "".join(
            f"&{label} {{ {form.format(name)}; }};" for label, name in gpios.items()))
        result = boot(board, "coldplug\n" + TWO_CYCLES + "section debugfs; status")
        [judged] = report.panels(probes.tree_of(board))
        return (result.messages, re.findall("^wiring:.*", result.sections["debugfs"], re.M),
                re.findall("duty_cycle=.*", result.trace), judged.wiring, judged.findings)

    without_gpios = outcome("/delete-property/ {}")
    assert all(without_gpios[1:4])
    assert outcome("{} = <0>") == without_gpios


def test_both_forms_of_backlight_are_refused(boot):
    result = boot(Board("b140xw03", extra=pwm_backlight(10)), "coldplug; ! test -e /dev/dri")
    assert "backlight: given together with pwms; set the backlight's status" in result.messages[0]
    assert result.changes == []


@also_on_the_oldest
@pytest.mark.parametrize("panel, wired", [("b140xw03", PWM), ("b140xtn06.0", VLED)])
def test_hard_wired_signals(boot, panel, wired):
    result = boot(Board(panel, wired=(wired,)), "coldplug\n" + TWO_CYCLES)
    assert_rules_kept(result, without(result, *{VLED, PWM, LED_EN} - {wired}))


@also_on_the_oldest
def test_an_enable_pin_that_switches_an_always_on_vdd(boot):
    board = Board("b140xw03", extra="""
        &vdd { regulator-always-on; };
        &panel { enable-gpios = <&gpio 5 0>; label = "lid"; };""")
    result = boot(board, "coldplug\n" + TWO_CYCLES + "section debugfs; status")

    assert_rules_kept(result, result.sources | {VDD: f"gpio:{result.gpio_base() + 5}"})
    assert 'label:  "lid"' in result.sections["debugfs"]


def test_rotation(kernel):
    result = emulator.boot(Board("b140xw03", extra="&panel { rotation = <180>; };"),
                           "coldplug; section modetest; modetest -M board -c", kernel)
    # 6.1's panel bridge does not ask in time, and the core warns of the late property.
    assert ("WARNING" in result.log) == (kernel == "6.1")
    assert re.search(r"panel orientation:\n.*\n.*Upside Down=1.*\n\s*value: 1",
                     result.sections["modetest"])


@also_on_the_oldest
def test_a_vdd_whose_switch_is_in_its_parent(boot):
    """The manual's node for an adapter that makes 3.3 V from a switched 5 V."""
    board = Board("b140xw03", extra=f"""
        reg_lcd_5v: &vdd {{
            regulator-min-microvolt = <5000000>;
            regulator-max-microvolt = <5000000>;
        }};
        / {{ {manuals_node("reg_adapter_3v3")} }};
        &panel {{ power-supply = <&reg_adapter_3v3>; }};""")
    result = boot(board, "coldplug\n" + TWO_CYCLES)
    assert_rules_kept(result)
    assert_all_off(result)


TWO_PANELS = """
    coldplug
    for card in 0 1; do
        CARD=/dev/dri/card$card kms $((2000 + 1500 * card)) on 1000 off 100 on 600 off &
        clients="$clients $!"
    done
    for client in $clients; do wait $client; done
"""


def both_panels(result):
    first = result.sources | {PWM: "pwm:period=1000000"}
    second = {VDD: "regulator:vdd2", VLED: "regulator:vled2", PWM: "pwm:period=5000000",
              LED_EN: f"gpio:{result.gpio_base('expander') + 2}",
              VIDEO: f"gpio:{result.gpio_base() + 5}"}
    return first, second


@also_on_the_oldest
def test_two_panels_one_of_them_on_a_sleeping_expander(boot):
    result = boot(Board("b156xtn03.4", extra='/include/ "second-panel.dtsi"'), TWO_PANELS)
    first, second = both_panels(result)
    assert_rules_kept(result, first)
    assert_rules_kept(result, second, panel="m140nwr2")
    assert result.messages == []


@also_on_the_oldest
def test_two_panels_that_share_vdd_keep_its_off_time(boot):
    board = Board("b156xtn03.4", extra="""
        /include/ "second-panel.dtsi"
        &panel2 { power-supply = <&vdd>; };""")
    result = boot(board, """
        coldplug; sleep 1
        for card in 0 1 0; do CARD=/dev/dri/card$card kms on 600 off 100; done""")
    first, second = both_panels(result)

    # Each sees the other's power-ons, which lead to no video of its own.
    assert_rules_kept(result, {s: first[s] for s in first if s != VDD})
    assert_rules_kept(result, {s: second[s] for s in second if s != VDD}, panel="m140nwr2")
    gaps = [up - down for down, up in zip(times(result, off(VDD)), times(result, on(VDD))[1:])]
    assert len(gaps) == 2 and all(510000 <= us < 515000 for us in gaps)


@also_on_the_oldest
def test_panel_timing_replaces_the_mode(boot):
    board = Board("b140xtn06.0", extra="""&panel { panel-timing {
        clock-frequency = <72000000>;
        hactive = <1366>; hfront-porch = <40>; hsync-len = <20>; hback-porch = <30>;
        vactive = <768>; vfront-porch = <4>; vsync-len = <6>; vback-porch = <46>;
    }; };""")
    result = boot(board, "coldplug; section connector; kms info")
    assert result.sections["connector"].splitlines()[1:] == [
        "mode 1366x768, 72000 kHz, h 40 20 30, v 4 6 46, preferred"]


@also_on_the_oldest
def test_edp_as_a_plain_node_with_hpd_on_a_gpio(boot):
    board = Board("g156han02.0", aux_bus=False, hpd_ms=150, extra="""
        &panel { hpd-gpios = <&sink 1 0>; };
        &sink { test,power-ons-to-ignore = <2>; };""")
    result = boot(board, "coldplug\n" + TWO_CYCLES)

    assert_rules_kept(result)
    assert len(times(result, on(VDD))) == 4
    assert result.ms_until(on(LIGHT), times(result, on(HPD))[0]) < 202


def test_edp_without_hpd_polls_aux(boot):
    result = boot(Board("g156han02.0", extra="&panel { no-hpd; };"), "coldplug\n" + TWO_CYCLES)
    assert_rules_kept(result)
    assert result.ms_until(on(VIDEO), times(result, on(HPD))[-1]) < 2
    assert result.messages == []


def test_edp_whose_hpd_never_comes(boot):
    result = boot(Board("g156han02.0", hpd_ms=10000), "coldplug; kms on 600 off")
    assert_all_off(result)
    assert times(result, on(VLED)) == []
    assert result.messages[0].startswith("no HPD after 4 power-ons")


def test_a_modeset_after_the_edid_costs_no_power_cycle(boot):
    result = boot(Board("g156han02.0"), """
        coldplug; kms 500 on 600 off
        section first; cat /sys/module/board_eeprom/parameters/bytes_read
        kms 3000
        section second; cat /sys/module/board_eeprom/parameters/bytes_read""")

    assert len([us for us in times(result, on(VDD)) if us < times(result, on(LIGHT))[0]]) == 1
    assert result.sections["first"] == result.sections["second"] != "0\n"
    assert_all_off(result)
