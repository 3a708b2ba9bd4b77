# SPDX-License-Identifier: GPL-2.0-only
"""The judge on made-up traces, whose verdicts are known."""

import ast
import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from scripts.judge.__main__ import main
from scripts.judge.readers.trace import changes
from scripts.judge.reports import dump
from tests.cache import TOP, run
from tests.emulator.verdicts import judge_trace, report
from tests.judge.traces import CYCLE, FLAGS, SOURCES, trace


def faults(text):
    return {verdict.rule.name: verdict.word for verdict in judge_trace(text, "m140nwr2", SOURCES)
            if verdict.word != "ok"}


@pytest.mark.parametrize("name, min_ms, max_ms", [step[:3] for step in CYCLE if step[0]])
def test_each_limit_holds_to_the_microsecond(name, min_ms, max_ms):
    assert faults(trace(**{name: min_ms * 1000})) == {}
    assert faults(trace(**{name: min_ms * 1000 - 1})) == {name: "BROKEN"}
    if max_ms:
        assert faults(trace(**{name: max_ms * 1000})) == {}
        assert faults(trace(**{name: max_ms * 1000 + 1})) == {name: "BROKEN"}


def test_a_wrong_order_is_broken():
    assert faults(trace([*CYCLE[:2], CYCLE[3], CYCLE[2], *CYCLE[4:]]))["T8"] == "BROKEN"


def test_a_rail_that_never_falls_is_broken():
    idle = (None, 100, None, "tracing_mark_write: end")
    assert faults(trace([*CYCLE[:9], idle])) == {"T3": "BROKEN", "T4": "NOT SEEN"}


@pytest.mark.parametrize("pause_ms, word", [(50, None), (51, "BROKEN")])
def test_a_pause_in_the_video_counts_like_its_end(pause_ms, word):
    pause = [(None, 1, None, CYCLE[8][3]), (None, pause_ms, None, CYCLE[1][3])]
    assert faults(trace([*CYCLE[:2], *pause, *CYCLE[2:]])).get("T3") == word


def test_hpd_is_taken_from_reads():
    text = trace([(None, 0, None, "gpio_value: 7 get 0"), (None, 80, None, "gpio_value: 7 get 1"),
                  (None, 2, None, "up: ")])
    [verdict] = judge_trace(text, "g156han02.0", {"HPD": "gpio:7", "video": "event:up,down"})
    assert (verdict.word, verdict.worst.ms) == ("ok", 2)


@pytest.mark.parametrize("kind, edges", [("regmap", [(2, True), (6, False)]),
                                         ("regmap-low", [(1, True), (2, False), (6, True)])])
def test_a_registers_bits_are_a_signal(kind, edges):
    writes = ["soc:gpr reg=1c val=4", "soc:gpr reg=1c val=5", "soc:gpr2 reg=1c val=0",
              "soc:gpr reg=1 val=0", "soc:gpr reg=1c val=a2", "soc:gpr reg=1c val=fc"]
    text = trace([(None, 1, None, f"regmap_reg_write: {write}") for write in writes])
    found = changes(text, {"video": f"{kind}:soc:gpr,0x1c,0x3"})
    assert [(us // 1000 - 1000, edge.rising) for us, edge in found] == edges


@pytest.mark.parametrize("duty, polarity, enabled, lit", [
    (9, 0, 1, False), (0, 0, 1, True), (0, 1, 1, False), (9, 1, 1, True), (5, 0, 0, False)])
def test_a_pwm_behind_an_inverter(duty, polarity, enabled, lit):
    state = f"period=9 duty_cycle={duty} polarity={polarity} enabled={enabled} err=0"
    text = trace([(None, 1, None, f"pwm_apply: pwmchip0.0: {state}")])
    assert bool(changes(text, {"PWM": "pwm-low"})) == lit


def test_an_empty_trace_is_no_pass(tmp_path):
    assert report("", "m140nwr2", SOURCES, tmp_path / "empty.svg", "") == 1


HEADER = "# tracer: nop\n# entries-in-buffer/entries-written: 11/11   #P:1\n#\n"


@pytest.mark.parametrize("saved, fault", [
    (HEADER + trace(), None),
    ("Board 3\n" + HEADER + trace().replace(": ", ":    ").replace("\n", " \r\n"), None),
    (HEADER.replace("11/11", "12/12") + trace(), "cut off: it has 11 events, and its header says"),
    (HEADER.replace("11/11", "11/90") + trace(), "overflowed"),
    ("CPU:0 [LOST 7 EVENTS]\n" + trace(), "overflowed"),
    (trace() + "  kms-99  [000] .....  9.000000: gpio_value: 1", "the file is cut off"),
    (HEADER + trace().replace(".", ""), "no event with a time in seconds"),
], ids=range(7))
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_trace_passes_only_if_it_is_whole(tmp_path, capsys, encoding, saved, fault):
    (tmp_path / "trace").write_bytes(saved.encode(encoding))
    assert main([str(tmp_path / "trace"), *FLAGS]) == bool(fault)
    assert (fault or "9 of 9 rules kept") in capsys.readouterr().out


def test_the_judge_needs_only_python_3_9():
    for path in [*TOP.glob("scripts/judge/**/*.py"), *TOP.glob("scripts/datasheets/*.py")]:
        ast.parse(path.read_text(), feature_version=(3, 9))
    # Without site-packages.
    subprocess.run([sys.executable, "-S", "-m", "scripts.judge", "--help"], cwd=TOP, check=True)


def test_the_title_stays_text(tmp_path):
    assert report(trace(), "m140nwr2", SOURCES, tmp_path / "a.svg", "<b>&") == 0
    texts = [node.text for node in ElementTree.parse(tmp_path / "a.svg").iter()]
    assert "<b>&" in texts and "T6: 210.000 ms (210+)" in texts


def test_a_bad_source_is_named():
    done = subprocess.run([sys.executable, "-m", "scripts.judge", "/dev/stdin", "--panel",
                           "m140nwr2", "--video", "pin7"], cwd=TOP, input=trace(),
                          capture_output=True, text=True)
    assert done.returncode == 2
    assert "video: the source is 'pin7', allowed is gpio:N" in done.stderr


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_reader_that_has_left_gets_no_message(compiled, unbuffered):
    """As in "panel-judge board.dtb | head"."""
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([sys.executable, "-m", "scripts.judge", compiled()], cwd=TOP,
                          env=os.environ | {"PYTHONUNBUFFERED": unbuffered}, stdout=writer,
                          stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, "")


VDD_ON, VIDEO_ON, _, _, LED_EN_ON, LED_EN_OFF, _, _, VIDEO_OFF, VDD_OFF, _ = (
    event for *_, event in CYCLE)


def after(*steps):
    """Each step is the ms since the one before, and an event."""
    return [(None, ms, None, event) for ms, event in steps]


@pytest.mark.parametrize("steps, measured, words", [
    # A host that starts early, and then changes the mode while VDD stays up.
    (((0, VIDEO_ON), (435, VDD_ON), (790, VIDEO_OFF), (20, VIDEO_ON)), [-435],
     "T2 is out of order: video on comes 435.000 ms before VDD on"),
    (((0, VIDEO_ON), (435, VDD_ON), (790, VIDEO_OFF)), [-435], "video is on for 435.000 ms"),
    # The video runs on through a power cycle.
    (((0, VDD_ON), (20, VIDEO_ON), (100, VDD_OFF), (600, VDD_ON), (900, VIDEO_OFF), (9, VIDEO_ON)),
     [20, -700], "T3 is out of order: VDD off comes 1500.000 ms before video off"),
    # A pulse of video does not take the next cycle's time away.
    (((0, VIDEO_ON), (5, VIDEO_OFF), (5, VDD_ON), (20, VIDEO_ON)), [-10, 20], "on for 5.000 ms"),
    (((0, VIDEO_ON), (5, VIDEO_OFF)), [float("-inf")], "video on comes with no VDD on before it"),
], ids=range(5))
def test_an_edge_out_of_order_is_reported_as_that(capsys, steps, measured, words):
    text = trace(after(*steps))
    assert [each.ms for each in judge_trace(text, "m140nwr2", SOURCES)[0].intervals] == measured
    assert report(text, "m140nwr2", SOURCES, None, "") == 1
    printed = capsys.readouterr().out
    assert words in printed and "NO PASS: an input is driven without VDD: video" in printed


def test_an_input_without_vdd_fails_though_every_rule_is_kept(capsys):
    """With the PWM hard-wired, no rule times LED_EN while VLED is off."""
    sources = {signal: source for signal, source in SOURCES.items() if signal != "PWM"}
    assert report(trace(), "m140nwr2", sources, None, "") == 0
    text = trace(CYCLE[:-1] + after((9, LED_EN_ON), (7, LED_EN_OFF)) + CYCLE[-1:])
    assert report(text, "m140nwr2", sources, None, "") == 1
    assert re.search(r"LED_EN is on for 7.000 ms from 1.579000 s\n(\d) of \1 rules kept; an input",
                     capsys.readouterr().out)


def lines_run(work):
    count = 0

    def on_line(*_):
        nonlocal count
        count += 1
        return on_line

    before = sys.gettrace()
    sys.settrace(on_line)
    try:
        work()
    finally:
        sys.settrace(before)
    return count


@pytest.mark.parametrize("mistyped", [None, "VDD", "VLED"])
def test_work_grows_as_the_trace_does(tmp_path, mistyped):
    sources = SOURCES | ({mistyped: "gpio:99"} if mistyped else {})
    few, many = (lines_run(lambda: report(trace(CYCLE[1:] * cycles), "m140nwr2", sources,
                                          tmp_path / "a.svg", "", tmp_path / "a.vcd"))
                 for cycles in (50, 200))
    assert many < 4.05 * few


def refusal(tmp_path, capsys, text):
    (tmp_path / "trace").write_text(text)
    with pytest.raises(SystemExit) as stopped:
        main([str(tmp_path / "trace"), *FLAGS])
    assert stopped.value.code == 2
    return capsys.readouterr().err


@pytest.mark.parametrize("old, new, message", [
    (" 1.010", f" {'9' * 400}.010", "a time has 400 digits, allowed is 30"),
    (" 1.010", f" {10**20}.010", "a time is 1e+20 s, allowed is up to 9e+09 s"),
    ("period=9", f"period={'9' * 400}", "the PWM's state has 400 digits")], ids=range(3))
def test_a_number_that_is_too_large_is_refused(tmp_path, capsys, old, new, message):
    assert message in refusal(tmp_path, capsys, trace().replace(old, new))


@pytest.mark.parametrize("error, message", [(MemoryError, "out of memory"),
                                            (OverflowError, "cannot judge this input (Overflow")])
def test_no_failure_looks_like_a_broken_rule(tmp_path, capsys, monkeypatch, error, message):
    def fail(*_):
        raise error

    monkeypatch.setattr("scripts.judge.readers.trace.record", fail)
    assert message in refusal(tmp_path, capsys, trace())


@pytest.mark.parametrize("lit_ms, duty, rises, noted", [
    (100, 25000, 2400, False), (120000, 25000, 1, True), (10**11, 50000, 1, False)])
def test_the_vcd_has_a_limit(tmp_path, capsys, monkeypatch, lit_ms, duty, rises, noted):
    text = trace([*CYCLE[:5], *after((lit_ms, LED_EN_OFF)), *CYCLE[6:]]).replace(
        "period=9 duty_cycle=5", f"period=50000 duty_cycle={duty}")
    monkeypatch.setattr(dump, "MAX_PWM_EDGES", 4801)
    assert report(text, "m140nwr2", SOURCES, None, "", tmp_path / "a.vcd") == 0
    assert (tmp_path / "a.vcd").read_text().split().count("1d") == rises
    assert ("so the VCD shows it as high" in capsys.readouterr().out) == noted


def test_both_programs_tell_the_checkouts_version(tmp_path):
    """In a copy with no commit, whose version does not move with the clock."""
    for name in ("scripts", "packaging", "debian", "drivers", "panels"):
        shutil.copytree(TOP / name, tmp_path / name)
    version = run(tmp_path / "packaging/version").split()[-2]
    (tmp_path / "link").symlink_to("scripts/capture")
    assert f"panel-judge {version}\n" in run(sys.executable, "-B", "-m", "scripts.judge",
                                             "--version", cwd=tmp_path)
    for command in (["scripts/capture"], ["./link"]):
        assert f"panel-capture {version}\n" in run(*command, "--version", cwd=tmp_path)
    shutil.copy(TOP / "scripts/capture", tmp_path)
    assert run("sh", "capture", "--version", cwd=tmp_path).strip() == "panel-capture unknown"
