# SPDX-License-Identifier: GPL-2.0-only
"""Runs the commands of Documentation/getting-started.md, as far as a PC and QEMU can."""

import os
import re
import shlex

from tests.board.checks import assert_rules_kept
from tests.cache import TOP, fetch, run
from tests.emulator import soc

PAGE = (TOP / "Documentation/getting-started.md").read_text()
COMMANDS = "".join(re.findall(r"```sh\n(.*?)```", PAGE, re.S)).splitlines()
# These would change the machine that runs the tests. The page says that they are not run.
NOT_RUN = re.compile(r"(?:sudo )?(apt|tar|update-initramfs|poweroff)\b")
IN_QEMU = [command for command in COMMANDS if "/sys/" in command]


def test_the_page_says_which_commands_are_not_run():
    listed = re.findall(r"`(\S+)`", " ".join(PAGE.split()).partition("It does not run")[2])
    assert set(listed) == {match[1] for match in map(NOT_RUN.match, COMMANDS) if match}


def test_the_commands_that_build_and_check(tmp_path):
    """Folders of the test stand in for out/ and /boot, and Debian's source is in the cache."""
    out, boot = tmp_path / "out", tmp_path / "boot"
    boot.mkdir()
    places = {"sudo ": "", "out/": f"{shlex.quote(str(out))}/", "/boot/": shlex.quote(str(boot)),
              "~/linux-source-6.12": shlex.quote(str(fetch("source", "6.12"))),
              "python3": "/usr/bin/python3 -B"}
    printed = "".join(
        run("sh", "-c", re.sub("|".join(places), lambda match: places[match[0]], command),
            cwd=TOP, env=os.environ | {"OUT": str(out)})
        for command in COMMANDS if command not in IN_QEMU and not NOT_RUN.match(command))

    for promised in "9 of 9 rules kept", "errors: 0, warnings: 0":
        assert f"`{promised}`" in PAGE and promised in printed
    assert [len(list(out.glob(name))) for name in re.findall(r"\./out/(\S+)", PAGE)] == [1, 1]
    [name] = re.findall(r"^fdt /boot/(.*)", PAGE, re.M)
    assert (boot / name).read_bytes() == (out / name).read_bytes()

    # The table of wires names the GPIOs that the judge has found, and the overlay's pads.
    overlay = (TOP / "dts/imx6q-wandboard.dtso").read_text()
    wires = re.findall(r"^\| pad `(\w+)` \((\w+)\) \|.*\| (\w+): ", PAGE, re.M)
    assert len(wires) == 4
    for pad, function, signal in wires:
        assert f"MX6QDL_PAD_{pad}__{function}" in overlay
        source = "channel 0" if signal == "PWM" else f"GPIO {int(function[-2:])}"
        assert re.search(rf"^  {signal} .*{source} of ", printed, re.M)


def test_the_commands_on_the_lit_board():
    commands = " && ".join(IN_QEMU).replace("sudo ", "")
    result = soc.boot("imx6q-wandboard", "b140xw03", f"""
        load_display
        section page
        kms 2000 on 600 off 100 on 600 {shlex.quote(commands)} 100 off 1000
        mark end""")
    assert_rules_kept(result)
    assert "`state:  lit`" in PAGE and "state:  lit\n" in result.sections["page"]
    assert "BROKEN" not in result.sections["page"]
    # Level 128 is halfway from the min duty of 5% to 100%.
    assert "period=1000000 duty_cycle=525000 " in result.trace
