# SPDX-License-Identifier: GPL-2.0-only
"""scripts/capture on the emulated boards, and the judge on what it saves."""

import base64
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from scripts.judge.readers import archive
from tests.cache import TOP
from tests.emulator import soc
from tests.emulator.wiring import Board

SHELL = """
    save() { section archive; base64 "$1"; }
    # All that the script has to leave as it found it.
    snapshot() (
        section "$1"
        cd /sys/kernel/tracing
        cat set_event kprobe_events tracing_on trace_clock trace_options buffer_size_kb
        grep -c 'my mark' trace
        ls instances /tmp; ls / | grep -v '^panel-capture.tar.gz$'
        cat /proc/mounts; status | grep wiring
        backlight brightness; backlight bl_power
    )
    # The made-up display has no fbdev, so a KMS client stands for a compositor.
    on='kms on 999000 &'
    off='killall -q kms; while pidof kms >/dev/null; do usleep 50000; done'
"""


@pytest.fixture
def files(tmp_path):
    (tmp_path / "root/bin").mkdir(parents=True)
    shutil.copy(TOP / "scripts/capture", tmp_path / "root/bin")
    return tmp_path / "root"


def judge(result, folder):
    """The one command on the host. Returns it, the archive, and the paragraph as one line."""
    path = folder / "panel-capture.tar.gz"
    path.write_bytes(base64.b64decode(result.sections["archive"]))
    done = subprocess.run([sys.executable, "-m", "scripts.judge", path], cwd=TOP,
                          capture_output=True, text=True)
    assert not done.stderr
    with path.open("rb") as file:
        saved = archive.from_file(file)
    return done, saved, " ".join((folder / "panel-capture-hardware.txt").read_text().split())


def test_the_whole_path_on_the_imx6(files, tmp_path):
    result = soc.boot("imx6q-wandboard", "b140xtn06.0", SHELL + """
        load_display; sleep 1
        backlight brightness 77; mark my mark
        echo 'p:mine drm_panel_prepare' >>/sys/kernel/tracing/kprobe_events
        snapshot before
        section run; capture; sleep 1
        snapshot after
        section refused
        kms 'capture refused || echo status $?'; sleep 1
        snapshot "after refusal"
        save panel-capture.tar.gz""", files=files, arguments="drm_kms_helper.fbdev_emulation=1")
    done, saved, paragraph = judge(result, tmp_path)

    assert done.returncode == 0 and "9 of 9 rules kept" in done.stdout, done.stdout
    assert saved.sources == {
        "VDD": "regulator:panel-vdd", "video": "regmap:20e0000.pinctrl,0x8,0x3",
        "VLED": "regulator:panel-vled", "PWM": "pwm:pwmchip0.0:",
        "LED_EN": result.sources["LED_EN"]}
    assert "state:  lit" in saved.files["status"] and "imx-ipuv3" in saved.files["log"]
    for words in ("Tested on an emulated Wandboard", "AUO B140XTN06.0", "9 of 9 timing rules",
                  "lowest PWM duty was 5.00%", "pixel clock (ldb_di0) was 68571 kHz, within",
                  "The mode asks for 69300 kHz"):
        assert words in paragraph
    drawn = [node.text for node in ElementTree.parse(tmp_path / "panel-capture.svg").iter()]
    assert "LED_EN" in drawn and "an emulated" in drawn[2]

    assert result.sections["after"] == result.sections["before"]
    assert result.sections["after refusal"] == result.sections["before"]
    assert "fbdev did not switch it off. Stop the compositor" in result.sections["refused"]


@pytest.mark.kernels("6.1")
def test_interruptions_and_edp_on_an_old_kernel(boot, files, tmp_path):
    board = Board("g156han02.0", extra="&panel { hpd-gpios = <&sink 1 0>; pwm-inverted; };")
    result = boot(board, SHELL + """
        coldplug
        section refused; capture || true; capture -d other || true
        backlight brightness 77; mark my mark; sleep 5
        snapshot before
        for signal in INT HUP; do
            section "run $signal"
            timeout -s $signal 4 capture -0 "$off" -1 "$on" interrupted || echo "status $?"
            snapshot "after $signal"
        done
        section run; capture -0 "$off" -1 "$on"
        save panel-capture.tar.gz""", files=files)
    done, saved, paragraph = judge(result, tmp_path)

    assert "cannot cycle the display: card0 has no fbdev" in result.sections["refused"]
    assert "-d is 'other', allowed is one of: aux-" in result.sections["refused"]
    for signal in ("INT", "HUP"):
        assert "status 130" in result.sections[f"run {signal}"]
        assert result.sections[f"after {signal}"] == result.sections["before"]
    assert result.trace.count("request on") == 2 + 3, "each was interrupted with the panel lit"
    assert done.returncode == 0 and "9 of 9 rules kept" in done.stdout, done.stdout
    assert saved.sources["video"] == "event:video_on,video_off"
    assert saved.sources["PWM"].startswith("pwm-low:") and "HPD" in saved.sources
    assert bytes.fromhex(saved.files["edid.hex"]) == board.sheet.edid
    assert "lowest PWM duty was 10.00%" in paragraph
    assert "The EDID's id is AUO 30ED." in paragraph and "an emulated" in paragraph


@pytest.mark.kernels("6.12")
def test_a_stock_driver_with_nothing_mounted(boot, files, tmp_path):
    """Its backlight is another device, with an active-low enable and a supply in two steps."""
    board = Board("b140xw03", "panel-simple", extra="""
        / { fuse: regulator-fuse {
            compatible = "regulator-fixed"; regulator-name = "fuse"; vin-supply = <&vled>; }; };
        &backlight { power-supply = <&fuse>; enable-gpios = <&gpio 2 1>; };
        &panel { compatible = "auo,b140xw03", "auo,b116xw03"; };""")
    result = boot(board, SHELL + """
        rm /lib/modules/*/panel-notebook.ko
        coldplug
        umount /sys/kernel/debug/tracing 2>/dev/null || true
        umount /sys/kernel/debug
        mount --move /sys/kernel/tracing /tmp; umount /tmp
        mount -t tmpfs none /sys/kernel/tracing; touch /sys/kernel/tracing/trace_marker
        section before; cat /proc/mounts; ls /tmp
        section run; echo -e '\\n\\n' | capture -w -0 "$off" -1 "$on"
        section after; cat /proc/mounts; ls /tmp
        save panel-capture.tar.gz
        section remount; mount -t tracefs tracefs /sys/kernel/tracing""", files=files)
    done, saved, paragraph = judge(result, tmp_path)

    assert result.sections["after"] == result.sections["before"]
    assert "stop the analyser" in result.sections["run"]
    assert saved.sources == {
        "VDD": "regulator:vdd", "video": result.sources["video"], "VLED": "regulator:vled",
        "PWM": "pwm:pwmchip0.0:", "LED_EN": result.sources["LED_EN"].replace(":", "-low:")}
    assert done.returncode == 1 and "and panel-simple" in paragraph
    assert "T5 (VLED on to PWM on) was broken" in paragraph
