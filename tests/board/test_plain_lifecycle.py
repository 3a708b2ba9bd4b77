# SPDX-License-Identifier: GPL-2.0-only
"""The plain driver from boot to shutdown, on 6.12 and under lockdep and KASAN."""

import re
from itertools import groupby

import pytest

from scripts.judge.limits import LED_EN, LIGHT, PANELS, PWM, VDD, VLED, off, on
from tests.board.boards import ORDERS
from tests.board.checks import assert_all_off, assert_rules_kept, published, times, times_lit
from tests.cache import TOP, Failure, make
from tests.emulator import demo, measure, plain, rivals
from tests.emulator.measure import PROVIDERS, load
from tests.emulator.wiring import LINES, OURS, OURS_PLAIN, Board

BOARDS = [*(Board("m140nwr2", extra=order, plain=True) for order in ORDERS.values()),
          Board("g156han02.0", plain=True)]
# Two writers, whose rounds are no multiple of each other or of a modeset.
RACE = """
    race() { while [ ! -e /tmp/stop ]; do for value in $2; do
        backlight $1 $value; usleep $3; done; done; }
    race brightness '0 1 200' 37000 &
    race bl_power '0 4 0' 53000 &
    kms on 300 off on 130 change 400 blank 20 unblank 250 off
    touch /tmp/stop; wait
    backlight brightness 1
"""


@pytest.mark.parametrize("panel", PANELS)
def test_it_keeps_every_rule_and_lights_at_the_floor(panel):
    figures = measure.measure(panel, rivals.ours_plain(panel), "6.12")
    floors = measure.floors(panel)
    assert figures.broken == [] and published(panel, OURS_PLAIN) == 0
    for name in ("on", "resume", "off"):
        longest = 1.015 * (floors[name] + measure.periods_ms(panel, name))
        assert floors[name] <= figures.times[name].effect_ms <= longest, name
    assert figures.all_wakeups == 0


@pytest.mark.kernels(*plain.KERNELS)
@pytest.mark.parametrize("board", BOARDS, ids=[*ORDERS, "eDP"])
def test_racing_brightness_suspend_and_shutdown(boot, board):
    result = boot(board, f"""
        section gpio-bases; gpio_bases; section console
        dmesg -n 8
        coldplug; sleep 1; test ! -e /sys/module/panel_notebook/parameters
        {RACE}
        nap='. /guest.sh; suspend_for 3'
        kms on 300 "$nap" 1000 off "$nap" \
            'echo "suspends: $(cat /sys/power/suspend_stats/success)"' on 300 'reboot -f'
        """, arguments="tp_printk", shuts_down=True)

    assert "suspends: 2" in result.console and "Restarting system" in result.console
    assert result.messages == []
    assert_rules_kept(result)
    assert times_lit(result) == len(times(result, off(LIGHT))) > 8
    assert len([us for us in times(result, on(LIGHT)) if us > times(result, on(VDD))[-3]]) == 3
    assert not any({change.edge.signal: change.edge.rising for change in result.changes}.values())


@pytest.mark.kernels("6.12")
def test_shutdown_waits_for_a_brightness_change_and_switches_the_leds_off_itself(boot):
    """Some hosts do nothing at shutdown. With initcall_debug the log names each device's turn."""
    result = boot(Board("m140nwr2", extra=ORDERS["panel first"], plain=True), """
        section gpio-bases; gpio_bases; section console
        coldplug; kms on 300 '. /guest.sh; backlight brightness 0; dmesg -n 8
                              backlight brightness 1 & usleep 5000; reboot -f'
        """, arguments="tp_printk initcall_debug", shuts_down=True)

    turn = result.console.split("panel-notebook panel: shutdown")[1].split(": shutdown")[0]
    led_en, vled = (result.gpio_base() + LINES[signal] for signal in (LED_EN, VLED))
    # LED_EN's value is written with its direction, and then again.
    assert [write for write, _ in groupby(re.findall(r"gpio_value: (\d+ set \d)", turn))] == [
        f"{led_en} set 1", f"{led_en} set 0", f"{vled} set 0"]


@pytest.mark.kernels("6.12")
@pytest.mark.parametrize("panel", ["b140xtn06.0", "g156han02.0"])
def test_the_off_time_is_kept_at_boot_and_across_a_reload(boot, panel):
    """The worst warm reboot cuts VDD at the reset and starts the kernel in no time."""
    board = Board(panel, plain=True)
    light = f"{load(board, OURS)}; kms wait on 300 off; unload_display; rmmod panel_notebook"
    result = boot(board, f"mark reboot; {PROVIDERS}; {light}; {light}")

    off_time = board.sheet.pins["off_time"]
    ons, offs = times(result, on(VDD)), [0, *times(result, off(VDD))]
    reboot, reload = ((up - down) / 1000 for down, up in zip(offs, ons))
    assert result.marks("reboot")[0] < 1000 * (off_time - 100), "the kernel alone took that long"
    assert times_lit(result) == 2 and min(reboot, reload) >= off_time
    assert_all_off(result)


@pytest.mark.kernels(*plain.KERNELS)
def test_removed_while_lit_it_takes_its_pins_down_in_order(boot):
    """As with panel-simple, the host must not call the panel afterwards, so the record ends there.

    The debug kernel has no SysRq. Its reboot comes after the report.
    """
    then = "'. /guest.sh; report 0; echo b >/proc/sysrq-trigger; reboot -f'"
    remove = "'echo panel >/sys/bus/platform/drivers/panel-notebook/unbind'"
    board = Board("m140nwr2", plain=True)
    result = boot(board, f"coldplug; kms on 300 {remove} {then}")

    down = [change for change in result.changes if change.us > times(result, on(LIGHT))[0]
            and change.edge.signal != LIGHT][:4]
    assert [change.edge for change in down] == [off(LED_EN), off(PWM), off(VLED), off(VDD)]
    first, second, last = ((b.us - a.us) / 1000 for a, b in zip(down, down[1:]))
    assert 10 <= first <= 30 and 10 <= second <= 30 and last >= 210


@pytest.mark.parametrize("variable, message", [
    ("KERNEL=6.1", "KERNEL is '6.1', allowed with PLAIN=1 is 6.12, debug"),
    ("PARAMS=vdd_off_delay_ms=0",
     "PARAMS is 'vdd_off_delay_ms=0', but is not allowed with PLAIN=1"),
    ("DRIVER=panel-lvds", "DRIVER is 'panel-lvds', allowed with PLAIN=1 is panel-notebook")])
def test_the_demo_refuses_what_the_plain_driver_lacks(variable, message):
    with pytest.raises(Failure, match=message):
        make("-C", TOP, "demo", "PLAIN=1", variable)


def test_the_demo(tmp_path):
    printed = make("-C", TOP, "demo", "PLAIN=1", f"OUT={tmp_path}")
    assert f"with {OURS_PLAIN}, on" in printed and "9 of 9 rules kept" in printed
    assert (tmp_path / f"{demo.DEFAULT_PANEL}-plain.svg").exists()
