# SPDX-License-Identifier: GPL-2.0-only
"""From the bootloader to power-off, and loading and unloading in between."""

import pytest

from scripts.judge.limits import LED_EN, LIGHT, PWM, VDD, VIDEO, VLED, off, on
from tests.board.boards import BOOT_ON, ORDERS
from tests.board.checks import (assert_all_off, assert_rules_kept, assert_rules_kept_with_pattern,
                                times, times_lit)
from tests.emulator.kernels import KERNELS, OLDEST
from tests.emulator.wiring import Board

# As a bootloader describes its picture. Debian's simplefb takes it.
FRAMEBUFFER = """
    / { reserved-memory { #address-cells = <2>; #size-cells = <2>; ranges;
            splash@5f000000 { reg = <0 0x5f000000 0 0x10000>; no-map; }; };
        chosen { #address-cells = <2>; #size-cells = <2>; ranges;
            framebuffer@5f000000 {
                compatible = "simple-framebuffer"; reg = <0 0x5f000000 0 0x10000>;
                width = <128>; height = <128>; stride = <512>; format = "a8r8g8b8"; }; }; };"""


def bootloader(last_steps):
    return f"""
        boot_gpio 0; usleep 10000; boot_gpio 4; usleep 200000; boot_gpio 1; usleep 20000
        {last_steps}
        mark linux"""


@pytest.mark.kernels("6.12", "6.1", OLDEST)
def test_the_splash_is_adopted_and_outlives_the_regulator_clean_up(boot):
    board = Board("b140xw03", extra=BOOT_ON + FRAMEBUFFER + """
        / { unused { compatible = "regulator-fixed"; regulator-name = "unused";
                     regulator-boot-on; gpio = <&gpio 6 0>; enable-active-high; }; };""")
    result = boot(board, bootloader("boot_pwm 1000000 525000; usleep 10000; boot_gpio 2") + """
        coldplug; sleep 40
        section level; backlight brightness
        kms on 600 off 100 on 600 off""")

    start, end = result.marks("linux")[0], result.marks("request off")[0]
    assert "unused: disabling" in result.log
    assert [change for change in result.changes if start < change.us < end] == []
    assert result.sections["level"] == "128\n"
    assert_all_off(result)
    assert_rules_kept(result)


def test_a_half_on_panel_is_brought_down(boot):
    result = boot(Board("b140xw03", extra=BOOT_ON),
                  bootloader("boot_pwm 1000000 525000") + "\ncoldplug; sleep 1")

    edges = [change.edge for change in result.changes if change.us > result.marks("linux")[0]]
    assert edges == [off(PWM), off(VLED), off(VDD)]
    assert result.ms_until(off(VLED), times(result, off(PWM))[0]) >= 10
    assert result.ms_until(off(VDD), times(result, off(VLED))[0]) >= 210


SUSPENDED = [Board("m140nwr2", extra=order) for order in ORDERS.values()] + [Board("g156han02.0")]


@pytest.mark.kernels(*KERNELS, OLDEST)
@pytest.mark.parametrize("board", SUSPENDED, ids=[*ORDERS, "eDP"])
def test_suspend_lit_and_dark(boot, board):
    result = boot(board, """
        coldplug; backlight brightness 1
        nap='. /guest.sh; suspend_for 3'
        kms 2000 on 600 "$nap" 1500 off "$nap" 1500 on 600 off
        section suspends; cat /sys/power/suspend_stats/success""")

    assert result.sections["suspends"] == "2\n"
    assert times_lit(result) == 3
    min_duty = 100000 if board.is_edp else 50000
    assert result.trace.count(f"duty_cycle={min_duty} polarity=0 enabled=1") == 3
    assert_rules_kept(result)
    assert_all_off(result)


@pytest.mark.kernels(*KERNELS, OLDEST)
@pytest.mark.parametrize("board, command", zip(SUSPENDED, ["reboot", "poweroff", "reboot"]),
                         ids=[*ORDERS, "eDP"])
def test_shutdown_leaves_the_leds_off(boot, board, command):
    result = boot(board, f"""
        coldplug
        section gpio-bases; gpio_bases; section console
        dmesg -n 8
        kms 2000 on 600 off 100 on 600 '{command} -f'""", arguments="tp_printk", shuts_down=True)

    assert ("Restarting system" if command == "reboot" else "Power down") in result.console
    assert len(times(result, off(LIGHT))) == times_lit(result) == 2
    assert result.changes[-1].edge.rising is False and len(times(result, off(VDD))) >= 2
    assert_rules_kept(result)


@pytest.mark.kernels(*KERNELS, OLDEST)
@pytest.mark.parametrize("panel", ["b140xw03", "g156han02.0"])
def test_a_panel_in_use_cannot_be_taken_away(boot, panel):
    result = boot(Board(panel), """
        coldplug
        refused='! rmmod panel_notebook 2>/dev/null'
        test -z "$(find /sys/bus/*/drivers/panel-notebook/ -name unbind)"
        kms "$refused" 2000 on 600 "$refused" off 100 on 600 off "$refused"

        rmmod board_display
        if [ -d /sys/module/lvds_codec ]; then
            sh -c "$refused"
            rmmod lvds_codec
        fi
        rmmod panel_notebook
        coldplug
        kms on 600 off""")
    assert times_lit(result) == 3
    assert_rules_kept(result)
    assert_all_off(result)


def test_a_panel_whose_host_cannot_be_found_is_never_unloaded(boot):
    """Some hosts find their panel by a property of their own, or by a one-way link."""
    board = Board("b140xw03", extra="&panel_in { /delete-property/ remote-endpoint; };")
    result = boot(board, """
        coldplug
        kms 2000 on 600 '! rmmod panel_notebook 2>/dev/null' off 100 on 600 off""")
    assert result.messages == [
        "port: no remote-endpoint leads to a device, so the module cannot be unloaded"]
    assert_rules_kept(result)


@pytest.mark.kernels("debug")
def test_a_hundred_loads_leak_nothing_and_do_not_drift(boot):
    """The self-test lights the panel in most rounds, as a display is slow to load under KASAN."""
    board = Board("m140nwr2", extra="""
        &panel { ddc-i2c-bus = <&ddc>; self-test-gpios = <&gpio 6 0>; };""")
    result = boot(board, """
        coldplug
        for round in $(seq 100); do
            if [ $((round % 25)) = 1 ]; then
                modprobe -a lvds_codec board_display
                kms on 300 off
                unload_display
            else
                self_test 1; usleep 300000
            fi
            rmmod panel_notebook
            insmod /lib/modules/*/panel-notebook.ko
        done
        for _ in 1 2; do sleep 6; echo scan >/sys/kernel/debug/kmemleak; done
        section leaks; cat /sys/kernel/debug/kmemleak""", arguments="kmemleak=on")

    assert result.sections["leaks"] == ""
    assert_rules_kept_with_pattern(result)
    assert_all_off(result)
    to_light = [result.ms_until(on(LED_EN), us) for us in times(result, on(VDD))]
    assert len(to_light) == 100 and min(to_light) >= 240

    # Under KASAN the display starts its video some ms after VDD, so its rounds count from there.
    from_video = [result.ms_until(on(LED_EN), us) for us in times(result, on(VIDEO))]
    assert len(from_video) == 4 and 230 <= min(from_video) and max(from_video[1:]) < 230 * 1.015
    # For the first light the kernel also has to start a worker, which is slow under KASAN.
    assert from_video[0] < 230 * 1.05
    assert max(ms for index, ms in enumerate(to_light) if index % 25) < 240 * 1.015
