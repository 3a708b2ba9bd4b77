# SPDX-License-Identifier: GPL-2.0-only
"""Files of limits. limits-v1/ has samples of the first format, which must never be edited."""

import json
import re
from math import inf
from pathlib import Path

import pytest

from scripts.datasheets import DATASHEETS, reader
from scripts.datasheets.edid import Edid
from scripts.judge.__main__ import main
from scripts.judge.limits import SIGNALS, rules_for
from tests.cache import TOP
from tests.judge import logic, scope, traces

SAMPLES = TOP / "tests/limits-v1"
LEAST = (SAMPLES / "least.toml").read_text()
PAGE = (TOP / "Documentation/limits.md").read_text()

# Worked out by hand from the datasheets, so that these check the program that derives them.
XTN = (10, 50), (200, 0), (20, 0), (10, 180), (10, 180), (10, 0), (200, 0), (0, 50), (510, 0)
AT_PINS = {
    "b140xw03": ("VLED", 230, 220, [(10, 50), (200, 0), (20, 0), (10, 0), (0, 0), (10, 0),
                                    (210, 0), (0, 50), (410, 0)]),
    "m140nwr2": ("VLED", 230, 230, [(10, 50), (200, 0), (20, 30), (10, 30), (10, 30), (10, 30),
                                    (210, 0), (0, 50), (510, 0)]),
    "b156xtn03.4": ("LED_EN", 200, 200, XTN),
    "b140xtn06.0": ("LED_EN", 200, 200, XTN),
    "g156han02.0": ("LED_EN", 50, 20, [(210, 0), (50, 0), (20, 0), (10, 0), (10, 0), (10, 0),
                                       (0, 0), (0, 500), (510, 0)]),
}


@pytest.mark.parametrize("panel", AT_PINS)
def test_the_limits_at_the_pins_and_the_floors_are_derived_rightly(panel):
    gate, light_ms, off_ms, spans = AT_PINS[panel]
    pairs = ["VDD on, video on", f"video on, {gate} on", "VLED on, PWM on", "PWM on, LED_EN on",
             "LED_EN off, PWM off", "PWM off, VLED off", f"{gate} off, video off",
             "video off, VDD off", "VDD off, VDD on"]
    assert dict(zip(pairs, spans)) == {
        f"{rule.start}, {rule.end}": (rule.min_ms, 0 if rule.max_ms == inf else rule.max_ms)
        for rule in rules_for(panel, set(SIGNALS) - {"HPD"})}

    assert (DATASHEETS[panel].light_ms, DATASHEETS[panel].off_ms) == (light_ms, off_ms)
    assert DATASHEETS[panel].pins == {
        "vdd_to_video": spans[0], "video_to_light": spans[1][0], "vled_to_pwm": spans[2],
        "pwm_to_led_en": spans[3], "led_en_to_pwm": spans[4], "pwm_to_vled": spans[5],
        "light_to_video": spans[6][0] - 10 * (gate == "VLED"), "video_to_vdd": spans[7],
        "off_time": spans[8][0], "video_counts_to_vled": gate == "VLED"}


def test_format_1_still_opens():
    least, whole, like = (reader.read(SAMPLES / f"{name}.toml")
                          for name in ("least", "whole", "like"))
    assert least.sequence == [("T2", "VDD good", "video on", 0, 40, ""),
                              ("T3", "video on", "LED_EN on", 300, inf, ""),
                              ("T10", "VDD down", "VDD on", 750, inf, "")]
    assert (least.name, least.edp, least.vdd_mv, least.edid) == ("Example X215", False, (0, 0), b"")

    assert (whole.vled_mv, whole.max_vled_mv, whole.htotal) == ((5000, 20000), 24000, (2080, 0))
    assert (whole.min_duty, whole.min_duty_below_1khz, whole.sequence[1].grades) == (4, 2, "DDR")
    assert whole.pins["vdd_to_video"] == (160, 0) and whole.light_ms == 81
    edid = Edid(whole.edid)
    assert (edid.vendor, edid.clock_khz) == ("EXA", 152840)
    assert edid.axes == ((1920, 300, 260, 20, True), (1080, 20, 17, 3, False))

    assert like.sequence == DATASHEETS["b156xtn03.4"].sequence and like.pwm_hz == (150, 10000)
    # What belongs to a figure that the file gives anew is not taken over.
    assert (like.max_vled_mv, like.min_duty_below_1khz, like.clock_khz) == (0, 3, (0, 0))
    assert like.compatible == "" and Edid(like.edid).size == "1920x1080"


def test_the_manuals_sample_is_the_one_that_the_tests_run():
    assert LEAST in PAGE


@pytest.fixture
def judge(tmp_path, capsys, monkeypatch):
    """Returns the exit status, and all that was printed as one line."""
    monkeypatch.chdir(tmp_path)

    def judge_by(limits, *arguments):
        Path("x.toml").write_bytes(limits.encode() if isinstance(limits, str) else limits)
        try:
            status = main([*arguments, "--svg=x.svg", *["--limits=x.toml"] * bool(limits)])
        except SystemExit as error:
            status = error.code
        return status, " ".join("".join(capsys.readouterr()).split())
    return judge_by


def saved(kind, signals=scope.SIGNALS):
    """The arguments for one of each kind of input."""
    def write(name, content):
        Path(name).write_text(content)
        return name

    if kind == "archive":
        return [str(TOP / "tests/capture-v1"), "--letter=x.txt"]
    if kind == "trace":
        return [write("trace", traces.trace()), *traces.FLAGS[1:]]
    if kind == "scope":
        bench = scope.Bench()
        ms = bench.times(10000)
        return [write("scope.csv", scope.as_csv(ms, bench.sample(ms, signals))), "--letter=x.txt"]
    edges = logic.edges()
    files = {"vcd": write("a.vcd", logic.as_vcd(edges, names=scope.SIGNALS)),
             "csv": write("a.csv", logic.as_csv(edges, names=scope.SIGNALS))}
    return [*(files.values() if kind == "several" else [files[kind]]), "--letter=x.txt"]


def with_lines(*lines, keys=""):
    return f'name = "Example <X>"\nsequence = {json.dumps(lines)}\n{keys}'


KINDS = {"archive": "b140xtn06.0", "trace": "m140nwr2", "vcd": "b140xw03", "csv": "b140xw03",
         "several": "b140xw03", "scope": "b140xw03"}


@pytest.mark.parametrize("kind", KINDS)
def test_each_input_is_judged_by_the_file(judge, kind):
    status, output = judge(LEAST, *saved(kind))
    assert status == 1 and re.search(r"T2 VDD \w+ video on \d+-40 [\d.]+ ok", output)
    assert re.search(r"T3 video on LED_EN on 300\+ 2\d\d\.\d+ BROKEN", output)
    assert re.search(r"T10 VDD \w+ VDD on 7[56]0\+ [\d.]+ BROKEN", output)
    assert "Example X215" in Path("x.svg").read_text()

    status, output = judge(LEAST.replace("300", "200").replace("750", "400"), *saved(kind))
    assert status == 0 and re.search("3 of 3 (rules|T's) kept", output)
    if kind != "trace":
        assert re.search("no check is made for .*pwm_hz, min_duty.*, which x.toml leaves", output)
        letter = " ".join(Path("x.txt").read_text().split())
        assert "The limits are those of the file x.toml." in letter and "No check is" in letter


@pytest.mark.parametrize("kind", KINDS)
def test_a_panels_own_file_gives_the_table_that_its_name_gives(judge, kind):
    by_file, by_name = (
        re.findall(r"\S+ \S+ (?:ok|BROKEN|NOT SEEN)\b", output) for _, output in (
            judge(reader.OUR_FILES[KINDS[kind]].read_text(), *saved(kind)),
            judge("", *saved(kind), f"--panel={KINDS[kind]}")))
    assert by_file == by_name and len(by_name) >= 9


@pytest.mark.parametrize("key, row", [
    ("vdd_mv = [4500, 5500]", "VDD, V 4.5-5.5 3.30"),
    ("vled_mv = [5000, 9000]", "VLED, V 5-9 12.00"),
    ("pwm_high_mv = [1500, 1900]", "PWM high, V 1.5-1.9 3.30"),
    ("led_en_high_mv = [4000, 5000]", "LED_EN high, V 4-5 3.30"),
    ("pwm_hz = [100, 500]", "PWM frequency, Hz 100-500 1000"),
    ("min_duty = 90", "PWM duty, % 90+ 50.00")])
def test_each_optional_key_brings_its_own_check(judge, key, row):
    status, output = judge(with_lines("T2 VDD good, video on: 0-40", keys=key), *saved("scope"))
    assert status == 1 and f"verdict file {row} BROKEN scope.csv note:" in output
    assert key.split()[0] not in output and "Between 10%" not in output


def test_an_edp_panels_own_limits_on_its_link_count(judge):
    arguments = saved("scope", signals=("VDD", "HPD", "video"))
    status, output = judge(with_lines("Tx HPD on, video on: 20-90"), *arguments)
    assert status == 1 and re.search(r"Tx HPD on video on 20-90 1[12]\.\d+ BROKEN", output)
    status, output = judge(with_lines("T4 HPD, idle: 6+", "T6 idle, video on: 7+"), *arguments)
    assert status == 1 and re.search(r"T4-6 HPD on video on 13\+ 1[12]\.\d+ BROKEN", output)
    assert "Example &lt;X&gt;" in Path("x.svg").read_text()


@pytest.mark.parametrize("kind", ["vcd", "several", "scope"])
def test_a_file_with_no_rule_to_see_is_no_pass(judge, kind):
    status, output = judge(with_lines("T7 video on, picture: 0-50"), *saved(kind))
    assert status == 1 and "0 of 0 rules kept" in output and "T7" in output


def test_what_switch_commands_cannot_show_is_named(judge):
    limits = with_lines("T1 VDD on, VDD good: 1-5", "T2 VDD good, video on: 0-5",
                        "T5 VLED good, PWM on: 1+")
    _, output = judge(limits, *saved("vcd"), "--vled=")
    assert "no check is made for T1, which no switch commands show" in output
    assert "no check is made for T5, for lack of a signal" in output
    assert "the min of T2 is above its max once 10 ms are allowed" in output


@pytest.mark.parametrize("limits, error", [
    (LEAST + "vdd = 3", "it has the key 'vdd', allowed is format, name, like, sequence, vdd_mv,"),
    ("new = 1\nformat = 2", "format is 2, allowed is 1"),
    (LEAST + "format = true", "format is true, allowed is 1"),
    (LEAST.replace("VDD good", "VCC good"), "T2 has the edge 'VCC good', allowed is VDD on, "),
    (LEAST.replace("0-40", "50-40"), "T2 has a min of 50 ms, allowed is up to its max of 40 ms"),
    (LEAST.replace("300+", "300"), "the line 'T3 video on, LED_EN on: 300', allowed are the forms"),
    (LEAST.replace("0-40", "0,5-40"), "allowed are the forms"),
    (LEAST.replace("750+", "0.75+ s"), "allowed are the forms"),
    (with_lines("T1 VDD good, VDD on: 1+"), "T1 runs from VDD good to VDD on, allowed is an end"),
    (with_lines("T1 picture, VDD off: 1+"), "T1 starts at 'picture'"),
    (with_lines("T\x1b VDD on, video on: 1+"), "the line 'T\\x1b VDD"),
    (with_lines("T3 VDD on, HPD: 0-9", keys="edp = false"), "edp is false, allowed is true"),
    (with_lines(), "sequence is [], allowed is a list of one or more lines"),
    (LEAST + "vdd_mv = [3.0, 3.6]", "vdd_mv is [3.0, 3.6], allowed is [min, max], in whole"),
    (LEAST + "pwm_hz = [900, 200]", "pwm_hz is [900, 200], allowed is [min, max]"),
    (LEAST + "max_vdd_mv = 4000", "it lacks vdd_mv, which max_vdd_mv needs"),
    (LEAST + "vdd_mv = [3000, 3600]\nmax_vdd_mv = 3300", "max_vdd_mv is 3300, allowed is 3600 or"),
    (LEAST + "mode_khz = 70000", "it lacks mode_h, mode_v, which mode_khz needs"),
    (LEAST + 'edid = "00 ff"', 'edid is "00 ff", allowed is 128 bytes'),
    (LEAST + 'like = "../x"', "like is '../x', allowed is b140xtn06.0, "),
    (LEAST.partition("\n")[2], "it lacks name"),
    ('name = "X"', "it lacks sequence"),
    (LEAST[:-3], "it is not TOML: "),
])
def test_a_bad_file_is_refused_with_what_is_allowed(judge, limits, error):
    status, output = judge(limits, "never-opened.vcd")
    assert status == 2 and "error: x.toml: " in output and error in output


@pytest.mark.parametrize("data", [
    LEAST.replace("\n", "\r\n").encode("utf-8-sig"), LEAST.encode("utf-16"),
    f"```toml\n{LEAST}```\n".encode(),
    (LEAST + "# 500 \xb5s\n").encode("latin-1"), LEAST.replace(" ", "\xa0").encode(),
    LEAST.replace("0-40", "0 \u2013 40 ms").replace("LED_EN on", " led-en  ON ").encode()])
def test_a_file_may_be_typed_and_saved_in_other_ways(tmp_path, data):
    (tmp_path / "least.toml").write_bytes(data)
    assert reader.read(tmp_path / "least.toml") == reader.read(SAMPLES / "least.toml")


@pytest.mark.parametrize("old, new, error", [
    ("bpc = 6", "", "it lacks bpc, which a panel in panels/ needs"),
    ("AUO B140", "AUO */ B140", "allowed is the maker, a space and the model"),
    (": 0+ D-R", ": 0+", "the rule T7 lacks its grades"),
    ("auo,b140xw03", "auo,b140xw04", "allowed is one that ends in the file's name"),
    ("format = 1", 'like = "b140xw03"', "like is 'b140xw03', allowed is b140xtn06.0, b156")])
def test_a_panel_that_we_drive_needs_more(tmp_path, monkeypatch, old, new, error):
    (tmp_path / "a.toml").write_text(reader.OUR_FILES["b140xw03"].read_text().replace(old, new))
    monkeypatch.setitem(reader.OUR_FILES, "b140xw03", tmp_path / "a.toml")
    with pytest.raises(ValueError, match=error):
        reader.read_ours("b140xw03")


def test_limits_and_panel_exclude_each_other(judge):
    status, output = judge(LEAST, "a.vcd", "--panel=b140xw03")
    assert status == 2 and "not allowed with argument --panel" in output
