# SPDX-License-Identifier: GPL-2.0-only
"""The oldest kernel, on which compat/ stands in for most. Other files' tests name it too."""

import pytest

from scripts.judge.limits import VDD, off, on
from tests.board.checks import assert_rules_kept, times, times_lit
from tests.emulator import demo
from tests.emulator.kernels import OLDEST
from tests.emulator.wiring import Board

pytestmark = pytest.mark.kernels(OLDEST)


def test_the_edp_demo_and_a_label_that_needs_escaping(boot):
    board = Board("g156han02.0", extra=r'&panel { label = "a\"\\\n\xe4"; };')
    result = boot(board, demo.scenario(board) + "section debugfs; status")
    assert_rules_kept(result)
    assert times_lit(result) == 3 and result.messages == []
    assert r'label:  "a\x22\x5c\x0a\xe4"' in result.sections["debugfs"]


def test_the_off_time_is_kept_though_the_regulator_core_starts_without_it(boot):
    """The regulator's driver cuts the bootloader's VDD, and the first modeset comes at once."""
    result = boot(Board("m140nwr2", extra="&vdd { off-on-delay-us = <510000>; };"),
                  "boot_gpio 0; sleep 2; coldplug; kms on 600 off")
    assert times_lit(result) == 1
    assert 510 <= result.ms_until(on(VDD), times(result, off(VDD))[0]) < 600


@pytest.mark.kernels(OLDEST, "6.1")
def test_a_blanked_fbdev_does_not_keep_the_next_client_dark(boot):
    result = boot(Board("b140xw03", extra="&display { test,fbdev; };"), """
        coldplug; blank=/sys/class/graphics/fb0/blank
        echo 0 >$blank; sleep 2; echo 4 >$blank; sleep 1
        section states; kms on 600 '. /guest.sh; status | grep state:'""")
    assert "state:  lit\n" in result.sections["states"]
    assert times_lit(result) == 2
