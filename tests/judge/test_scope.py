# SPDX-License-Identifier: GPL-2.0-only
"""The judge on voltages whose times are known. The limits here are typed from the datasheets."""

import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge import text
from scripts.judge.__main__ import main
from tests.cache import TOP
from tests.judge import exports, scope
from tests.judge.scope import SIGNALS, VOLTS, Bench, as_csv, as_on_a_scope

# The B140XW03's T's: the edge that each ends at, and a time just outside each limit.
T = {"T1": ("VDD good", 0.35, 10.2), "T2": ("video on", 42.3), "T3": ("VLED on", 199.7),
     "T4": ("VLED good", 0.35, 10.2), "T5": ("PWM on", 9.7), "T6": ("LED_EN on", 9.7),
     "T7": ("PWM off", -1), "T8": ("VLED off", 9), "T9": ("VLED down", 10.3),
     "T10": ("video off", 199.7), "T11": ("VDD off", -0.3, 50.3), "T12": ("VDD down", 10.3),
     "T13": ("VDD on again", 399.7)}
MEASURED = {name: scope.CYCLE[edge] for name, (edge, *_) in T.items()} | {"T2": 20}
LIGHT = ("video", "VLED", "PWM", "LED_EN")


class Judged:
    def __init__(self, status, output):
        self.status, self.output, self.words = status, output, " ".join(output.split())
        rows = re.findall(r"^(T[\d-]+|guard|[^,\n]+(?=, )).* (\S+)  "
                          r"(ok|BROKEN|NOT SEEN|TOO SLOW) *(.*)$", output, re.M)
        self.measured = {name: float(value) for name, value, _, _ in rows
                         if re.fullmatch(r"-?[\d.]+", value)}
        self.times = {name: ms for name, ms in self.measured.items() if name[0] == "T"}
        self.files = {name: file for name, _, _, file in rows}
        self.ok, self.broken, self.unseen, self.slow = (
            {name for name, _, word, _ in rows if word == wanted}
            for wanted in ("ok", "BROKEN", "NOT SEEN", "TOO SLOW"))

    def __repr__(self):
        return self.output


@pytest.fixture
def judge(tmp_path, capsys, monkeypatch):
    """Takes flags, and what is saved as 1.csv, 2.csv and so on."""
    monkeypatch.chdir(tmp_path)

    def judge_files(*arguments, panel="b140xw03"):
        words, count = [], 0
        for each in arguments:
            if isinstance(each, dict):
                Path(folder := str(count := count + 1)).mkdir()
                for name, content in each.items():
                    Path(folder, name).write_text(content)
                each = folder
            elif "\n" in each:
                Path(name := f"{(count := count + 1)}.csv").write_text(each)
                each = name
            words.append(each)
        try:
            status = main([*words, f"--panel={panel}"])
        except SystemExit as error:
            status = error.code
        return Judged(status, "".join(capsys.readouterr()))
    return judge_files


def saved(bench=None, signals=SIGNALS, rate=10000, window=(0, None), **change):
    """`change` has a function of the times and the volts for some signals."""
    bench = bench or Bench(duty=100)
    ms = bench.times(rate, *window)
    return as_csv(ms, {signal: change.get(signal, lambda _, same: same)(ms, volts)
                       for signal, volts in bench.sample(ms, signals).items()})


def test_all_thirteen_are_measured_through_noise(judge):
    noisy = {signal: lambda _, volts, s=signal: as_on_a_scope(volts, VOLTS[s], len(s))
             for signal in SIGNALS}
    judged = judge(saved(Bench(), rate=40000, **noisy))
    assert judged.status == 0 and "PASS: 13 of 13 T's kept" in judged.output
    assert judged.times == pytest.approx(MEASURED, abs=0.08)
    assert (judged.measured["PWM frequency"], judged.measured["PWM duty"]) == (1000, 50)


@pytest.mark.parametrize("name, edge, ms", [(name, edge, ms) for name, (edge, *outside) in T.items()
                                            for ms in outside])
def test_each_limit_is_held_with_no_allowance(judge, name, edge, ms):
    judged = judge(saved(Bench({edge: ms}, duty=100)))
    assert (judged.status, judged.broken) == (1, {name}), judged
    assert f"{name} (" in judged.words and "This is no pass: a limit was broken" in judged.words


def test_times_just_within_the_limits_pass(judge):
    gaps = {"VDD good": 9.9, "HPD on": 0, "video on": 0.1, "VLED on": 200.1, "VLED good": 0.7,
            "PWM on": 10.1, "LED_EN on": 10, "PWM off": 0, "VLED off": 10.2, "VLED down": 0.01,
            "video off": 200.2, "VDD off": 49.9, "VDD down": 9.9, "VDD on again": 400.1}
    assert judge(saved(Bench(gaps, duty=100))).status == 0


@pytest.mark.parametrize("panel, tally, ramps", [
    ("b140xw03", "13 of 13 T's", {"T1": 2, "T4": 3, "T9": 6, "T12": 4}),
    ("m140nwr2", "13 of 13 T's and 4 of 4 guards", {"T1": 2, "T12": 3, "T13": 6, "T7": 4}),
    ("b156xtn03.4", "12 of 12 T's", {"T1": 2, "T12": 3, "T6": 4}),
    ("b140xtn06.0", "12 of 12 T's", {"T1": 2, "T12": 3, "T6": 4}),
    ("g156han02.0", "14 of 14 T's", {"T1": 2, "T13": 3, "T18": 6, "T11": 4, "T3": 8})])
def test_the_manuals_two_captures_cover_each_panel(judge, panel, tally, ramps):
    power = saved(Bench(), ("VDD", "video", *["HPD"] * (panel == "g156han02.0")))
    light = saved(Bench(), LIGHT).replace(",".join(LIGHT), "CH1,CH2,CH3,CH4")
    flags = ["--video=CH1", "--vled", "CH2", "--pwm=CH3", "--led-en=CH4"]
    judged = judge(power, "--vdd=VDD", light, *flags, panel=panel)
    assert judged.status == 0 and f"PASS: {tally} kept" in judged.output, judged
    assert {name: judged.times[name] for name in ramps} == pytest.approx(ramps, abs=0.06)
    assert (judged.files["T1"], judged.files["VLED"]) == ("1.csv", "2.csv")
    assert ("T2 and T7 end inside the panel" in judged.words) == (panel == "g156han02.0")


@pytest.mark.parametrize("panel, light", [("m140nwr2", "VLED"), ("b156xtn03.4", "LED_EN")])
def test_the_manuals_four_captures_with_two_channels(judge, panel, light):
    pairs = ("VDD", "video"), ("VLED", "PWM"), ("PWM", "LED_EN"), ("video", light)
    assert judge(*(saved(signals=pair) for pair in pairs), panel=panel).status == 0


def test_a_partial_set_is_no_pass_and_says_what_is_unseen(judge):
    judged = judge(saved(signals=("VDD", "video")))
    assert judged.status == 1 and judged.ok == {"T1", "T2", "T11", "T12", "T13", "VDD"}
    assert "to see T6, capture LED_EN and PWM going on" in judged.output
    assert "This is no pass: the captures show only a part" in judged.words
    assert "Not seen: T3, T4, T5" in " ".join(Path("1-hardware.txt").read_text().split())


def test_a_good_capture_hides_no_bad_one(judge):
    judged = judge(saved(), saved(Bench({"VDD down": 12}), ("VDD",)), saved(signals=("VDD",)))
    assert (judged.status, judged.broken, judged.files["T12"]) == (1, {"T12"}, "2.csv")


@pytest.mark.parametrize("clock", [False, True])
def test_a_capture_may_begin_and_end_anywhere(judge, clock):
    """Within each ramp and just beside each edge: what it shows is right, and nothing breaks."""
    bench, seen = Bench(), set()
    aliased = {"video": lambda ms, volts: volts * (np.sin(ms**2 * 1e3) > 0)} if clock else {}
    edges = [ms for edge, ms in bench.ms.items()
             if (edge in ("VDD good", "video on", "video off") if clock else edge != "end")]
    for ms in [ms + offset for ms in edges for offset in (-0.8, 0.3)]:
        for window in ((max(ms - 30, 0), ms), (ms, ms + 30)):
            judged = judge(saved(bench, window=window, **aliased))
            assert judged.status == 1 and not judged.broken, (window, judged)
            assert "without VDD" not in judged.output, (window, judged)
            assert judged.times == pytest.approx({name: MEASURED[name] for name in judged.times},
                                                 abs=0.7), (window, judged)
            seen |= judged.ok
    assert seen >= ({"T2", "T11"} if clock else set(T) - {"T3", "T10", "T13"})


def ringing(ms, volts):
    """Each step overshoots by half, at 2 kHz. The supplies also ripple."""
    answer = np.exp(-np.arange(60) / 6) * np.cos(np.arange(60) * 1.26)
    return (volts + np.convolve(np.diff(volts, prepend=0), answer / 2)[:len(volts)]
            + 0.015 * volts * np.sin(ms * 21))


def test_ripple_ringing_and_spikes_make_no_edges(judge):
    def spiked(ms, volts):
        return np.where(np.arange(len(ms)) % 1000 == 999, 3.3 - volts, ringing(ms, volts))

    judged = judge(saved(**dict.fromkeys(SIGNALS, ringing) | {"VDD": spiked}))
    assert judged.times == pytest.approx(MEASURED, abs=0.2) and judged.ok > set(T), judged
    assert "VDD has spikes" in judged.output


def discharge(tau_ms):
    def fall(ms, volts):
        since = ms - Bench().ms["VDD off"]
        return as_on_a_scope(np.where(since < -1, volts, np.maximum(
            volts * (since > 100), 3.3 * np.exp(-since.clip(0) / tau_ms))), 3.3, 1)
    return fall


@pytest.mark.parametrize("tau_ms, broken", [(4, set()), (5, {"T12"}), (80, {"T12", "T13"})])
def test_a_slow_fall_is_one_edge(judge, tau_ms, broken):
    judged = judge(saved(signals=("VDD", "video"), VDD=discharge(tau_ms)))
    assert judged.broken == broken, judged
    assert judged.times["T12"] == pytest.approx(tau_ms * np.log(9), rel=0.06), "8 bits"


@pytest.mark.parametrize("tau_ms", [300, 1000])
def test_a_rail_that_never_gets_down(judge, tau_ms):
    judged = judge(saved(signals=("VDD",), VDD=discharge(tau_ms)))
    assert judged.broken == {"T12", "T13"} and "VDD falls only to" in judged.output, judged


def test_a_fall_that_the_capture_cuts_is_not_measured_to_where_it_stops(judge):
    def cut(after_ms):
        window = (0, Bench().ms["VDD off"] + after_ms)
        return judge(saved(signals=("VDD",), window=window, VDD=discharge(6)))
    assert "T12" in cut(8).unseen and cut(16).broken == {"T12"}


@pytest.mark.parametrize("panel, volts, broken", [
    ("b140xw03", {"VDD": 3.0, "VLED": 21, "PWM": 5, "LED_EN": 2.5}, set()),
    ("b140xw03", {"VDD": 2.95, "VLED": 21.2}, {"VDD", "VLED"}),
    ("b140xw03", {"VDD": 3.65, "VLED": 6.9}, {"VDD", "VLED"}),
    ("b140xw03", {"PWM": 5.2, "LED_EN": 1.8}, {"PWM high", "LED_EN high"}),
    ("m140nwr2", {"PWM": 2.2, "LED_EN": 2.2, "VLED": 6}, {"PWM high"}),
    ("b156xtn03.4", {"PWM": 2.2, "LED_EN": 5.6}, {"LED_EN high"})])
def test_the_voltages(judge, panel, volts, broken):
    judged = judge(saved(Bench(duty=100, **volts)), panel=panel)
    assert (judged.status, judged.broken) == (bool(broken), broken), judged


def test_a_low_level_a_sag_and_a_wrong_probe(judge):
    raised = saved(LED_EN=lambda _, volts: np.maximum(volts, 0.6))
    assert judge(raised).status == 0 and judge(raised, panel="m140nwr2").broken == {"LED_EN low"}
    sag = saved(VDD=lambda ms, volts: volts - 0.45 * (abs(ms - 300) < 2))
    assert judge(sag).broken == {"VDD"}
    judged = judge(saved(Bench(duty=100, VLED=1.2, LED_EN=0.33)))
    assert judged.status == 1 and judged.output.count("attenuation?") >= 2, judged


def test_the_manual_has_the_logic_levels():
    table = (TOP / "Documentation/wiring.md").read_text().partition("| high, V |")[2]
    panels, _, pwm, led_en, low = (re.findall(r"[^| ]+", line)[-5:]
                                   for line in table.splitlines()[:5])
    for panel, *stated in zip(panels, pwm, led_en, low):
        sheet = DATASHEETS[panel.lower()]
        assert [float(volts) * 1000 for volts in "-".join(stated).split("-")] == [
            *sheet.pwm_high_mv, *sheet.led_en_high_mv, sheet.max_low_mv]


@pytest.mark.parametrize("form", [
    lambda on, phase: on * (phase > 0) * 3.3, lambda on, phase: on * (phase > -0.85) * 3.3,
    lambda on, phase: 3.3 - on * (phase > 0) * 3.3, lambda on, phase: on * phase * 0.35,
    lambda on, phase: 1.2 + on * np.sign(phase) * 0.17,
], ids=["clock", "DE", "rests high", "differential", "one wire of a pair"])
def test_the_video_may_be_a_clock_far_above_the_sampling_rate(judge, form):
    judged = judge(saved(video=lambda ms, volts: form(volts > 0, np.sin(ms**2 * 1e3))))
    assert judged.status == 0 and judged.times == pytest.approx(MEASURED, abs=0.8), judged


def test_too_slow_a_rate_is_named_and_a_faster_capture_mends_it(judge):
    bench = Bench({"VDD good": 0.7}, duty=100)
    slow = saved(bench, rate=1000)
    judged = judge(slow)
    assert judged.status == 1 and "T1" in judged.slow and not judged.broken
    assert re.search("1.csv: 1 kS/s is too slow to tell T1.* sample at 200 kS/s", judged.output)
    zoom = saved(bench, ("VDD",), 200000, (15, 30))
    assert judge(slow, zoom).files["T1"] == "2.csv" and "T1" in judge(slow, zoom).ok


@pytest.mark.parametrize("hz, duty, rate, broken, slow", [
    (1000, 5, 10001, set(), {"T5", "T6", "T7", "T8", "PWM frequency", "PWM duty"}),
    (10050, 50, 10000, set(), {"T5", "T6", "T7", "T8", "PWM frequency", "PWM duty"}),
    (1000, 5, 100000, set(), {"PWM duty"}), (1000, 3, 100000, {"PWM duty"}, set()),
    (100, 5, 100000, set(), set()), (25000, 50, 200000, {"PWM frequency"}, set())])
def test_the_pwm_gets_no_verdict_that_the_rate_cannot_carry(judge, hz, duty, rate, broken, slow):
    bench = Bench({"VLED off": 22}, hz, duty)
    judged = judge(saved(bench, LIGHT[1:], rate, (240, 400)))
    assert (judged.broken, judged.slow) == (broken, slow), judged
    assert ("too slow for the PWM" in judged.output) == bool(slow)


def as_logic(signals, window=(0, None)):
    bench = Bench({"PWM on": 20})
    ms = bench.times(10000, *window)
    levels = [volts > 1 for volts in bench.sample(ms, signals).values()]
    return (",".join(["Time [s]", *signals]) + "\n"
            + scope.rows("%.6f" + ",%d" * len(signals) + "\n", ms / 1000, *levels))


def test_a_logic_analyser_adds_its_pins_but_no_rails(judge):
    judged = judge(saved(signals=("VDD", "video")), as_logic(SIGNALS))
    assert judged.ok > {"T6", "T7"} and judged.unseen > {"T3", "T4", "T5", "PWM high"}
    assert "VLED is a logic channel" in judged.output and "with a logic analyser" in judged.words


def test_logic_captures_add_up_too(judge):
    judged = judge(as_logic(("VDD", "video")), as_logic(LIGHT))
    assert judged.status == 0 and "9 of 9 rules kept" in judged.output, judged
    assert "no ramp and no voltage was measured" in judged.words
    judged = judge(as_logic(("VDD", "video")), as_logic(LIGHT, (0, 300)))
    assert judged.unseen == {"T7", "T8", "T10"}


def power_on(layout):
    """Around a trigger, so that the times begin negative."""
    ms = Bench().times(20000, 5, 60)
    return layout((ms - 20) / 1000, *Bench().sample(ms, ("VDD", "video")).values())


@pytest.mark.parametrize("layout", exports.LAYOUTS, ids=lambda layout: layout.__name__)
def test_each_instruments_layout(judge, layout, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 1500)
    monkeypatch.setattr("scripts.judge.readers.header.MAX_PREAMBLE", 100)
    vdd, video = exports.LAYOUTS[layout]
    judged = judge(power_on(layout), "--vdd", vdd, "--video", video)
    assert judged.measured == pytest.approx({"T1": 2, "T2": 20, "VDD": 3.3}, abs=0.03), judged
    assert ("with an oscilloscope" in judged.words) != layout.__name__.startswith(
        ("saleae", "rohde"))
    assert "3.30 V" in Path("1.svg").read_text().partition(">video<")[2]


def test_a_scopes_labels_and_a_files_name_stand_for_flags(judge):
    judged = judge(power_on(exports.tektronix))
    assert judged.ok == {"T1", "T2", "VDD"} and "an oscilloscope (MDO3014)" in judged.words
    assert judge(dict(zip(["VDD.csv", "Video.csv"],
                          power_on(exports.siglent_by_channel).values()))).ok == judged.ok


def test_a_hanteks_settings_in_other_units_are_not_guessed_at(judge):
    saved = power_on(exports.hantek)["WaveData1.csv"].replace("(uV)", "(mv/100)")
    judged = judge({"VDD.csv": saved}, "--vdd=VDD")
    assert judged.status == 2 and "found no header" in judged.output, judged


def test_bare_numbers_go_by_their_column(judge):
    timed = power_on(exports.rohde_schwarz)
    untimed = re.sub(r"(?m)^.*?;", "", timed)
    flags = "--vdd=1", "--video=2"
    assert judge(untimed, *flags, "--samplerate=20k").times == pytest.approx(
        {"T1": 2, "T2": 20}, abs=0.03)
    one_column = re.sub(";.*", "", untimed)
    assert judge(one_column, "--vdd=1", "--samplerate=20k").times == pytest.approx({"T1": 2})
    rated = judge("Sample rate,20000\n" + one_column, "--vdd=value 1")
    assert rated.times == pytest.approx({"T1": 2}), rated
    for message, *arguments in (
            ("give --samplerate", untimed, *flags),
            ("the channel is '1', allowed is '2', '3'", timed, *flags, "--samplerate=20k"),
            ("Bare numbers go by their column", timed, "--vdd=CH2"),
            ("its channels are '2', '3'", timed),
            ("decimal commas", re.sub(r"(?m)^0$", "0.0", one_column).replace(".", ","), "--vdd=1",
             "--samplerate=20k")):
        judged = judge(*arguments)
        assert judged.status == 2 and message in judged.output, judged


def test_video_before_vdd_is_said_in_words(judge):
    early = {"video": lambda ms, volts: np.where((ms > 3) & (ms < 100), volts.max(), volts)}
    judged = judge(saved(signals=("VDD", "video"), **early))
    assert judged.broken == {"T2"} and "T2 is out of order: video on comes" in judged.output
    assert "This is no pass: an input is driven without VDD" in judged.words
    judged = judge(saved(signals=("VDD", "video"), window=(5, 599), **early))
    assert "video on comes before the capture begins, and so before VDD good" in judged.output
    resting = "Time [s],VDD,video\n0,0,1\n1,0,1\n"
    assert "without VDD" not in judge(saved(), resting).output, "a clock may rest high"


def test_an_input_without_vdd_spoils_a_set_that_keeps_every_rule(judge):
    stuck = saved(signals=("VDD", "LED_EN"), LED_EN=lambda ms, volts: np.where(ms < 5, 3.3, volts))
    judged = judge(saved(), stuck)
    assert judged.status == 1 and not judged.broken, judged
    assert "2.csv: an input is driven without VDD: LED_EN is on for 4.9" in judged.output


def test_voltages_that_begin_as_exact_zeros(judge):
    assert judge(saved(signals=("VDD",), rate=100000, window=(0, 40))).times == {"T1": 2}


KEYSIGHT, FOLDER = power_on(exports.keysight), power_on(exports.tektronix_by_channel)
HIGH = "+3.300000E+00,+3.300000E+00\n"
BAD = {
    "line 744: 'CH2' is '∞', which is off the scope's screen":
        KEYSIGHT.replace(HIGH, "3.3,∞\n", 1),
    "'9.9E+37', which is off": KEYSIGHT.replace(HIGH, "3.3,9.9E+37\n", 1),
    "'nan', allowed is a voltage": KEYSIGHT.replace(HIGH, "3.3,nan\n", 1),
    "it has 5 cells, and the header 3": KEYSIGHT.replace(HIGH, "3,3,3,3\n", 1),
    "the unit of 'CH2' is 'Ampere'": KEYSIGHT.replace("Volt\n", "Ampere\n"),
    "save one acquisition to each file": KEYSIGHT + KEYSIGHT.split("\n", 2)[2],
    "the times are rounded": re.sub(r"(?m)^(.\d\.\d)\d+", r"\1", KEYSIGHT),
    "the time has no unit": KEYSIGHT.replace("second", ""),
    "no unit; put one in": "X,CH 1 (V),CH 2 (V)\n0,0.1,0.1\n1,3.3,3.3\n2,3.3,3.3\n",
    "a time is 1e+20 s, allowed is up to 9e+09 s": KEYSIGHT + "1e20,3.3,3.3\n",
    "has no unit; put one": KEYSIGHT.replace("second", "(?s)"),
    "give --samplerate": re.sub(",t0.*", "", power_on(exports.rigol_without_times)),
    "time columns differ": re.sub(r"(?m),[^,]*(,[^,]*,)$", r",0\1",
                                  power_on(exports.rigol_in_pairs)).replace(",0,", ",X,", 1)
    .replace(",0,", ",Second,", 1),
    "put them in a folder": FOLDER["F0000CH1.CSV"],
    "its times differ": FOLDER | {"F0000CH2.CSV": FOLDER["F0000CH2.CSV"].replace("-0.0", "-0.1")},
    "2 files have the channel 'CH1'": FOLDER | {"F0001CH1.CSV": FOLDER["F0000CH1.CSV"]},
    "name the files instead": {"a.csv": KEYSIGHT},
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_file_is_refused_with_the_cause(judge, message, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 1500)
    monkeypatch.setattr("scripts.judge.readers.header.MAX_PREAMBLE", 100)
    judged = judge(BAD[message], "--vdd=CH1", "--video=CH2")
    assert judged.status == 2 and message in judged.output, judged


@pytest.mark.parametrize("arguments, message", [
    ([KEYSIGHT], "its channels are '1', '2'. Missing: --vdd, --video, --vled, --pwm, --led-en."),
    ([KEYSIGHT, "--vdd=1", "--vled=1"], "is another signal's too"),
    ([KEYSIGHT, "--vdd=not:1"], "without not:"),
    (["--vdd=1", KEYSIGHT, "--vled=2", KEYSIGHT], "put each file's flags after its name"),
    ([KEYSIGHT, "--vdd=1", str(TOP / "tests/capture-v1/trace")], "which is judged alone")],
    ids=range(5))
def test_a_wrong_command_is_refused_with_the_cause(judge, arguments, message):
    judged = judge(*arguments)
    assert judged.status == 2 and message in judged.output, judged


def test_a_cut_off_file_says_so(judge):
    judged = judge(power_on(exports.tektronix)[:-503])
    assert re.search(r"no line end.* it has \d+ of the 1100 samples", judged.words), judged


def test_the_svg_has_the_voltages_and_keeps_names_as_text(judge):
    judge(saved(Bench({"VDD down": 12})).replace("VDD", "<b>&"), "--vdd=<b>&", "--svg=out/a.svg")
    nodes = list(ElementTree.parse("out/a.svg").iter())
    assert {"<b>&", "12.00 V", "T12: 12.000 ms (0-10) broken"} < {
        re.sub(r"1[12]\.\d{3} ms", "12.000 ms", node.text or "") for node in nodes}
    vdd, *others = [node.get("d") for node in nodes if node.get("fill-opacity")]
    assert len(others) == 4 and len(set(re.findall(r",([\d.]+)", vdd))) > 30, "a ramp's heights"


def test_only_voltages_need_numpy(tmp_path):
    (tmp_path / "volts.csv").write_text(power_on(exports.tektronix))
    (tmp_path / "logic.csv").write_text(as_logic(SIGNALS))
    (tmp_path / "numpy.py").write_text("raise ImportError")
    volts, logic = (subprocess.run([sys.executable, "-m", "scripts.judge", "--panel=b140xw03",
                                    *names], cwd=TOP, env={"PYTHONPATH": tmp_path},
                                   capture_output=True, text=True)
                    for names in ([tmp_path / "volts.csv"], [tmp_path / "logic.csv"] * 2))
    assert volts.returncode == 2 and "apt install python3-numpy" in volts.stderr
    assert logic.returncode == 0


def test_memory_and_work_grow_slowly_enough_for_ten_million_samples(judge, tmp_path):
    peaks = []
    for count in (600000, 300000):
        scope.write_long(tmp_path / "long.csv", count)
        output, _, megabytes = scope.cost(tmp_path / "long.csv")
        assert "11 of 13 T's kept" in output
        peaks.insert(0, megabytes)
    assert peaks[0] + (peaks[1] - peaks[0]) * 9.7 / 0.3 < 300

    calls = []
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(None))
    try:
        judge("long.csv")
    finally:
        sys.setprofile(None)
    assert len(calls) < count, "no function of Python's is called for each row"
