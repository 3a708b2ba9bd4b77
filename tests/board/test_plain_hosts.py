# SPDX-License-Identifier: GPL-2.0-only
"""The plain driver behind each host and with our overlays, as its page in the manual says."""

from dataclasses import replace
from pathlib import Path

import pytest

from scripts.judge.limits import VDD, VIDEO, on
from tests.board.checks import assert_rules_kept, times
from tests.board.host_checks import (HPD_GPIO, JEIDA_24, LIGHT_OFF, LIGHT_ON, NANOPC, NO_HPD,
                                     POWER_OFF, POWER_ON, WANDBOARD, assert_good_picture,
                                     assert_loses, behind, boot, dtbs, last_write)
from tests.cache import Failure, fetch
from tests.emulator import devicetree, host_output, soc
from tests.emulator.hosts import HOSTS

LOST = {
    "ps8622": [POWER_ON, POWER_OFF], "ptn3460": [POWER_ON], "tc358775": [POWER_ON],
    "lt9211": [POWER_ON], "stm32-lvds": [POWER_ON, POWER_OFF], "sun4i": [POWER_ON, POWER_OFF],
    "tidss": [POWER_ON, POWER_OFF], "rcar-lvds": [POWER_OFF], "anx6345": [LIGHT_ON, LIGHT_OFF],
    "anx7625": [LIGHT_ON]}
# What the plain driver takes, and what the kernel's core does.
TAKEN = {"power-supply", "enable-gpios", "vled-supply", "pwms", "led-enable-gpios", "hpd-gpios",
         "no-hpd", "data-mapping", "rotation", "label", "port",
         "compatible", "phandle", "pinctrl-0", "pinctrl-names"}


def test_which_rules_hold_behind_each_host():
    boards = [behind("fsl-ldb", extra=JEIDA_24),
              behind("anx7625", extra=NO_HPD), behind("mtk-dp", extra=HPD_GPIO),
              behind("tc358767", extra="&vdd { regulator-always-on; };"),
              *(behind(host) for host in HOSTS if host != "tc358767")]
    jeida_24, anx7625, mtk_dp, tc358767, *others = boot(
        *(replace(board, plain=True) for board in boards))

    for result in others:
        assert_loses(result, *LOST.get(result.board.host, []))
        assert result.messages == []
    assert [result.board.host for result in others if list(host_output.faults(result))] == [
        "vc4-dpi"]
    # The LDB has a bit for 24 bits, and one for JEIDA.
    assert [last_write(result, 0x5c) & 0x60 for result in (others[0], jeida_24)] == [0x40, 0x60]
    assert_loses(anx7625)
    assert "Training failed" in mtk_dp.log and times(mtk_dp, on(VIDEO)) == []
    assert_rules_kept(tc358767, {signal: source for signal, source in tc358767.sources.items()
                                 if signal != VDD})


def test_the_wandboard():
    result = soc.boot(WANDBOARD, "b140xw03", soc.TWO_CYCLES, plain=True)
    assert_good_picture(result)
    assert result.messages == []

    with pytest.raises(Failure, match="has a panel-timing node, which the plain driver ignores"):
        soc.boot(WANDBOARD, "m140nwr2", soc.TWO_CYCLES, plain=True)


def test_only_the_two_overlays_that_the_manual_names_need_the_full_driver(tmp_path):
    ignored = {}
    for dtb in (Path(line) for line in dtbs(fetch("newest"), tmp_path).splitlines()
                if line.endswith(".dtb")):
        [panel] = (node for node in devicetree.read(dtb).walk()
                   if "led-enable-gpios" in node.properties)
        if names := {*panel.properties, *panel.children} - TAKEN:
            ignored[dtb.stem] = names

    assert ignored == {f"{WANDBOARD}-m140nwr2": {"panel-timing"},
                       f"{NANOPC}-g156han02.0": {"panel-timing"}}
