# SPDX-License-Identifier: GPL-2.0-only
"""What Documentation/programs.md promises to scripts that were written for pwm-backlight."""

import re

from scripts.judge.devicetree import report
from scripts.judge.devicetree.findings import ERROR
from tests.board.checks import assert_rules_kept, times_lit
from tests.cache import TOP
from tests.emulator import emulator, probes
from tests.emulator.wiring import Board

SCRIPT = """
    coldplug
    section names; ls /sys/class/backlight
    cd /sys/class/backlight/backlight
    echo 100 >brightness
    show='echo $(cat bl_power actual_brightness)'
    section files
    kms 2000 "$show" on 600 "$show" off 100 "$show" \
        "echo 4 >bl_power" 100 on 600 "$show" off
"""


def test_the_manuals_overlay_keeps_the_name_and_the_files_differ_as_it_says():
    manual = (TOP / "Documentation/programs.md").read_text()
    recipe = re.search(r"```dts\n(.*?)```", manual, re.S)[1]
    before, after = (emulator.boot(Board("b140xw03", "panel-simple", extra=extra), SCRIPT)
                     for extra in ("", recipe + '&backlight { label = "other"; };'))

    assert before.sections["names"] == after.sections["names"] == "backlight\n"
    assert before.sections["files"].splitlines() == ["4 100", "0 100", "4 100", "0 100"]
    assert after.sections["files"].splitlines() == ["0 100", "0 100", "0 100", "4 100"]
    assert (times_lit(before), times_lit(after)) == (2, 1)
    assert_rules_kept(after)
    [warning] = after.messages
    assert "no effect" in warning and "gpios" not in warning
    [judged] = report.panels(probes.tree_of(after.board))
    assert [each for each in judged.findings if each.level == ERROR] == []
