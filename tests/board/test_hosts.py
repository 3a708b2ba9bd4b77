# SPDX-License-Identifier: GPL-2.0-only
"""Which rules hold behind each host. Documentation/hosts.md has the same in words."""

import re
from itertools import cycle

import pytest

from scripts.judge import known_hosts
from scripts.judge.limits import LED_EN, PWM, VDD, VIDEO, on
from scripts.judge.readers.trace import events
from tests.board.checks import times
from tests.board.host_checks import (HPD_GPIO, JEIDA_24, LIGHT_OFF, NO_HPD, POWER_OFF, POWER_ON,
                                     assert_loses, assert_loses_only_maxima, behind, boot,
                                     last_write, unpowered)
from tests.cache import Failure
from tests.emulator import hosts
from tests.emulator.demo import HOSTS_ON_BOARDS
from tests.emulator.hosts import HOSTS, HostBoard
from tests.emulator.wiring import PROPERTIES, Board

PREV_FIRST = "prepare_prev_first=1"
PANEL_FIRST = "prepare_prev_first=0"
NO_HOLD = "vdd_off_delay_ms=0"
FAST_I2C = "&host { clock-frequency = <400000>; };"


def check_table(rows):
    """Each row has behind()'s arguments, and then the rules that are lost. Panels take turns."""
    panels = cycle(hosts.panels_for(rows[0][0]))
    results = boot(*(behind(*row[:-1], panel=next(panels)) for row in rows))
    for result, row in zip(results, rows):
        assert_loses(result, *row[-1])
    return results


def blocked_ms(result):
    """How long the first modeset took from VDD on."""
    done = result.marks("done on")[0]
    return (done - max(us for us in times(result, on(VDD)) if us < done)) / 1000


def has_edid_modes(result):
    """The eDP panel's EDID has a second timing, which the driver knows from nowhere else."""
    return result.sections["connector"].count("\nmode ") > 1


def test_hosts_that_keep_every_rule_and_send_the_right_format():
    panels = cycle(hosts.panels_for("fsl-ldb"))
    results = boot(*(behind(host, extra=extra, panel=next(panels))
                     for host in ("fsl-ldb", "ti-sn65dsi83") for extra in ("", JEIDA_24)))
    for result in results:
        assert_loses(result)
        assert result.messages == []

    # Each has a bit for 24 bits, and one for JEIDA.
    assert [last_write(result, 0x5c) & 0x60 for result in results[:2]] == [0x40, 0x60]
    assert [last_write(result, 0x18) & 0x0a for result in results[2:]] == [0x02, 0x0a]
    # The SN65DSI83's clock comes first. Its picture, which is up by the modeset's end, is in time.
    assert all(blocked_ms(result) < 50 for result in results)


def test_slow_bridges_and_prepare_prev_first():
    """A slow power-on may also make the pause at a change of mode too long."""
    results = check_table([
        ("ps8622", PANEL_FIRST, [POWER_ON, POWER_OFF]),
        ("ptn3460", PANEL_FIRST, [POWER_ON, POWER_OFF]),
        ("tc358775", "", [POWER_ON]),
        ("lt9211", "", [POWER_ON, POWER_OFF]),
        ("tc358775", PREV_FIRST, FAST_I2C, [POWER_ON]),
        ("lt9211", PREV_FIRST, [POWER_ON, POWER_OFF]),
        # It harms a host whose link starts in pre_enable.
        ("ti-sn65dsi83", PREV_FIRST, [POWER_ON]),
    ])
    # The driver sees a host that is late, and says so.
    for result in results[:4]:
        assert any("50 ms" in message for message in result.messages), result.board


def test_vdd_off_delay_ms_overrides_what_a_host_needs():
    rows = [(host, NO_HOLD, [POWER_OFF]) for host in ("rcar-lvds", "sun4i", "tidss")]
    for result in check_table(rows):
        [finding] = unpowered(result)
        assert finding.startswith("an input is driven without VDD: video is on for")


def stm32_pairs(result):
    """Which bit of a pixel the STM32 was told to send in each slot of its first three pairs."""
    names = [f"{colour}{bit}" for colour in "RGB" for bit in range(8)] + ["HS", "VS", "DE"]
    writes = (re.search(r"val=(\w+) addr=(\w+)", event.text) for event in events(result.trace)
              if event.name == "rwmmio_write")
    # The addresses are virtual, and all of these writes are in the block's first page.
    regs = {int(write[2], 16) % 0x1000: int(write[1], 16) for write in writes}
    return [" ".join(names[(regs[low] | regs[low + 4] << 20) >> 5 * slot & 31] for slot in range(7))
            for low in (0x0c, 0x14, 0x1c) if low in regs]


def test_the_stm32_sends_the_datasheets_pairs():
    board = behind("stm32-lvds")
    result, = boot((board, "trace_also rwmmio:rwmmio_write\n" + board.cycles()))

    # Each colour's six bits are taken from the top of eight.
    assert stm32_pairs(result) == ["G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3",
                                   "DE VS HS B7 B6 B5 B4"]
    assert "not yet supported" not in result.log


class SocBacklight(HostBoard):
    sources = Board.sources


def test_the_sn65dsi86_with_its_aux_bus_gpios_and_pwm():
    host = "ti-sn65dsi86"
    soc_led_en = f"&host {{ /delete-property/ gpio1-gpios; }}; &panel {{ {PROPERTIES[LED_EN]} }};"
    no_refclk = SocBacklight(behind(host).panel, host=host, extra=NO_HPD + soc_led_en + f"""
        &bridge {{ /delete-property/ clocks; /delete-property/ clock-names; }};
        &panel {{ {PROPERTIES[PWM]} }};""")
    suspend = "kms info 2000 on 600 '. /guest.sh; suspend_for 3' 1500 off 1000"
    own_wait, gpio, polled, late_aux, resumed, own_gpio = boot(
        behind(host), behind(host, extra="&panel { hpd-gpios = <&bridge 2 0>; };"),
        behind(host, extra=NO_HPD), no_refclk,
        (behind(host, extra=soc_led_en), suspend), (behind(host), suspend))

    for result in (own_wait, gpio, polled, resumed):
        assert_loses(result, lit=2 if result is resumed else 3)
        assert has_edid_modes(result) and result.messages == []
    # Its own wait sleeps through all of the 210 ms that HPD may take; here HPD takes 80.
    assert blocked_ms(own_wait) > 210
    assert blocked_ms(gpio) < 140 and blocked_ms(polled) < 140
    # Without a reference clock, AUX is down until after prepare.
    assert_loses(late_aux)
    assert blocked_ms(late_aux) > 210
    # Suspend resets the chip, and its own driver never makes the GPIO an output again.
    assert len(times(own_gpio, on(PWM))) == len(times(own_gpio, on(LED_EN))) == 2


def test_enable_before_prepare_on_the_anx6345():
    board = behind("anx6345")
    result, = boot((board, "kms info 2000 on 800 off on 800 blank 2000 unblank 800 blank "
                           "unblank 800 off 1000"))
    assert_loses(result, LIGHT_OFF, lit=4)


def test_controllers_that_depend_on_their_own_hpd_wait():
    *wired, unwired = boot(
        *(behind("mtk-dp", extra=extra) for extra in ("", HPD_GPIO, NO_HPD)),
        behind("mtk-dp", extra=HPD_GPIO + "&host { test,hpd-not-wired; };"))

    for result in wired:
        assert_loses(result)
        assert has_edid_modes(result) and result.messages == []
    assert "Training failed" in unwired.log and times(unwired, on(VIDEO)) == []


def test_the_anx7625_with_each_way_to_learn_of_hpd():
    no_interrupt = "&bridge { /delete-property/ interrupts-extended; };"
    results = boot(*(behind("anx7625", extra=extra) for extra in ("", no_interrupt, HPD_GPIO)))
    for result in results:
        assert_loses(result)
        assert has_edid_modes(result) and result.messages == []


def test_the_tc358767_finds_the_panel_with_either_kind_of_controller():
    for result in boot(behind("tc358767"), behind("tc358767", extra='/include/ "connector.dtsi"')):
        assert "preferred" in result.sections["connector"]
        assert_loses_only_maxima(result)


def test_the_hosts_that_are_said_to_run_do():
    said = {host.driver for host in known_hosts.HOSTS if host.evidence == "run"}
    assert said == {*HOSTS, *HOSTS_ON_BOARDS}


@pytest.mark.parametrize("host, panel, words", [
    ("ldb", "", "HOST is 'ldb', allowed is fsl-ldb, "),
    ("fsl-ldb", hosts.panels_for("mtk-dp")[0], "allowed behind fsl-ldb is ")])
def test_a_wrong_host_or_panel_is_refused(host, panel, words):
    with pytest.raises(Failure, match=words):
        hosts.checked_board(host, panel, 80)
