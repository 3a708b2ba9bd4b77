# SPDX-License-Identifier: GPL-2.0-only
"""The judge on made-up traces, whose verdicts are known."""

import ast
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from scripts.judge.__main__ import judge_trace, main, report
from scripts.judge.trace import changes
from tests.cache import TOP

SOURCES = {"VDD": "regulator:lcd", "video": "event:up,down", "VLED": "gpio:1", "PWM": "pwm",
           "LED_EN": "gpio-low:2"}
# An M140NWR2's cycle: the rule that ends at each event, its min and max ms, and the event.
CYCLE = [
    (None, 0, None, "regulator_enable_delay: name=lcd"),
    ("T2", 10, 50, "up: (drm_panel_enable+0x0/0x8)"),
    ("T5", 200, None, "gpio_value: 1 set 1"),
    ("T8", 20, 30, "pwm_apply: pwmchip0.0: period=9 duty_cycle=5 polarity=0 enabled=1 err=0"),
    ("T9", 10, 30, "gpio_value: 2 set 0"),
    (None, 100, None, "gpio_value: 2 set 1"),
    ("T10", 10, 30, "pwm_apply: pwmchip0.0: period=9 duty_cycle=0 polarity=0 enabled=1 err=0"),
    ("T11", 10, 30, "gpio_value: 1 set 0"),
    ("T6", 210, None, "down: (x <- drm_panel_disable)"),
    ("T3", 0, 50, "regulator_disable_complete: name=lcd"),
    ("T4", 510, None, "regulator_enable_delay: name=lcd"),
]


def trace(cycle=CYCLE, **lengths_us):
    us, lines = 1000000, []
    for name, min_ms, _, event in cycle:
        us += lengths_us.get(name, min_ms * 1000)
        lines.append(f"  kms-99  [000] .....  {us // 1000000}.{us % 1000000:06}: {event}\n")
    return "".join(lines)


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
    flags = [f"--{signal.lower().replace('_', '-')}={source}" for signal, source in SOURCES.items()]
    assert main([str(tmp_path / "trace"), "--panel=m140nwr2", *flags]) == bool(fault)
    assert (fault or "9 of 9 rules kept") in capsys.readouterr().out


def test_the_judge_needs_only_python_3_9():
    for path in [*TOP.glob("scripts/judge/*.py"), TOP / "scripts/datasheets.py"]:
        ast.parse(path.read_text(), feature_version=(3, 9))
    # Without site-packages.
    subprocess.run([sys.executable, "-S", "-m", "scripts.judge", "--help"], cwd=TOP, check=True)


def test_the_title_stays_text(tmp_path):
    assert report(trace(), "m140nwr2", SOURCES, tmp_path / "a.svg", "<b>&") == 0
    texts = [node.text for node in ElementTree.parse(tmp_path / "a.svg").iter()]
    assert "<b>&" in texts and "T6: 210.000 ms (210+)" in texts


def test_a_bad_source_is_named():
    done = subprocess.run([sys.executable, "-m", "scripts.judge", "/dev/null", "--panel",
                           "m140nwr2", "--video", "pin7"], cwd=TOP, capture_output=True, text=True)
    assert done.returncode == 2
    assert "video: the source is 'pin7', allowed is gpio:N" in done.stderr
