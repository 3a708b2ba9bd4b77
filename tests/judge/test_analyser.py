# SPDX-License-Identifier: GPL-2.0-only
"""The judge on VCD and CSV files whose verdicts are known, and through sigrok and GTKWave."""

import re
import subprocess
import sys
from datetime import datetime, timedelta
from xml.etree import ElementTree

import pytest

from scripts.judge import text
from scripts.judge.__main__ import main
from scripts.judge.readers.channels import PwmChannel
from tests.cache import TOP, run
from tests.emulator.verdicts import report
from tests.judge.logic import CYCLE, LED_EN, NAMES, PWM, VDD, VLED, as_csv, as_vcd, edges

FLAGS = ["--vdd", "--video", "--vled", "--pwm", "--led-en"]
MEASURED = {name: ms for name, ms, _ in CYCLE if name != "lit"}


def options(names=NAMES, panel="b140xw03"):
    return ["--panel", panel, *(f"{flag}={name}" for flag, name in zip(FLAGS, names))]


class Judged:
    def __init__(self, status, output):
        self.status, self.output = status, output
        rules = re.findall(r"^(T\d+) .* (\S+)  (ok|BROKEN|NOT SEEN)$", output, re.M)
        checks = re.findall(r"^PWM (\w+), .* (\S+)  (ok|BROKEN|NOT SEEN)$", output, re.M)
        self.measured = {name: float(value) for name, value, _ in rules + checks
                         if value[-1].isdigit() and "-" not in value[1:]}
        self.broken = {name for name, _, word in rules + checks if word != "ok"}

    def __repr__(self):
        return self.output


@pytest.fixture
def judge(tmp_path, capsys):
    def judge_file(content, *more, **named):
        (tmp_path / "saved").write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = main([str(tmp_path / "saved"), *options(**named), *more])
        except SystemExit as error:
            status = error.code
        return Judged(status, "".join(capsys.readouterr()))
    return judge_file


def assert_is_the_cycle(judged, hz=1000, duty=50):
    assert judged.status == 0, judged
    assert judged.measured == MEASURED | {"frequency": hz, "duty": duty}, judged


@pytest.mark.parametrize("rule", [name for name in MEASURED if name not in ("T7", "T11")])
@pytest.mark.parametrize("form", [as_vcd, as_csv])
def test_a_microsecond_too_soon_is_broken(judge, form, rule):
    judged = judge(form(edges(duty=100, **{rule: MEASURED[rule] - 0.001})))
    assert (judged.status, judged.broken) == (1, {rule})


@pytest.mark.parametrize("rests", [0, 1])
def test_a_link_clock_is_on_while_it_toggles(judge, rests):
    assert_is_the_cycle(judge(as_vcd(edges(clock_us=100, clock_rests=rests))))
    assert judge(as_vcd(edges(clock_us=100, clock_rests=rests, T2=51))).broken == {"T2"}


@pytest.mark.parametrize("panel, hz, duty, broken", [
    ("b140xw03", 100, 5, set()), ("b140xw03", 20000, 6, set()),
    ("b140xw03", 99, 50, {"frequency"}), ("b140xw03", 25000, 50, {"frequency"}),
    ("b140xw03", 50, 50, {"frequency"}), ("b140xw03", 1000, 4.8, {"duty"}),
    ("m140nwr2", 1017, 50, {"frequency"}), ("b156xtn03.4", 500, 1, set()),
    ("b156xtn03.4", 1000, 1, {"duty"})])
def test_the_pwms_frequency_and_duty(judge, panel, hz, duty, broken):
    judged = judge(as_vcd(edges(hz, duty, lit=200, T7=20, T11=1, T13=510)), panel=panel)
    assert (judged.status, judged.broken) == (bool(broken), broken), judged
    assert judged.measured["frequency"] == pytest.approx(hz, rel=0.001)


def test_a_steady_pwm_says_what_was_not_checked(judge):
    judged = judge(as_vcd(edges(duty=100)))
    assert judged.status == 0 and "frequency and min duty are not checked" in judged.output


def test_a_pwm_may_be_stopped_while_it_is_low(judge):
    judged = judge(as_vcd(edges(lit=100.7)))
    assert judged.status == 0 and judged.measured["T7"] == -0.2, judged
    assert "T7 is kept with the benefit of the doubt" in judged.output
    early = [edge for edge in edges(lit=100.7) if edge[1] != PWM or not 749999 < edge[0] < 800000]
    assert judge(as_vcd(early)).broken == {"T7"}


def test_a_rails_ramp_is_allowed_for_only_when_given(judge):
    late = sorted(((us + 3000 * (pin in (VDD, VLED)), pin, level) for us, pin, level in edges()),
                  key=lambda edge: edge[0])
    assert judge(as_vcd(late)).broken == {"T2", "T5", "T10"}
    assert judge(as_vcd(late), "--ramp-ms=2.9").broken == {"T2", "T5", "T10"}
    assert judge(as_vcd(late), "--ramp-ms=3").status == 0


def test_a_bounce_is_one_edge_and_a_glitch_is_two(judge):
    def with_pulse(us, pin, level):
        return as_vcd(sorted(edges() + [(us, pin, level), (us + 2, pin, 1 - level)],
                             key=lambda edge: edge[0]))
    assert_is_the_cycle(judge(with_pulse(410005, VDD, 0)))
    assert "T6" in judge(with_pulse(1000, LED_EN, 1)).broken


def test_an_inverted_channel(judge):
    inverted = re.sub(r"[01](?=&)", lambda level: "10"[int(level[0])], as_vcd(edges()))
    assert_is_the_cycle(judge(inverted, "--led-en=not:en"))


def as_date(us):
    """Over the turn of a year."""
    when = datetime(2025, 12, 31, 23, 59, 59) + timedelta(microseconds=us)
    return when.isoformat(timespec="microseconds") + "000+00:00"


VCD, CSV = as_vcd(edges()), as_csv(edges())
TIME_LAST = re.sub(r"(?m)^([^,\n]*),(.*)", r"\2,\1", CSV)
SAVED_FORMS = {
    "vcd": VCD,
    "vcd in 100 ps": as_vcd(edges(), "100ps", 10000),
    "vcd, a word to a line": VCD.replace(" ", "\n"),
    "vcd with a title": "Board 3, second try\n" + VCD,
    "vcd with vectors": re.sub(r" ([01])&", r" b\1 &", VCD),
    "vcd with a comment": VCD.replace("#420000", "$comment #5 1! $end #420000"),
    "vcd that begins unknown": VCD.replace("#0 0! 0#", "#0 $dumpvars x! z# $end"),
    "vcd in utf-16": VCD.replace("\n", "\r\n").encode("utf-16"),
    "vcd in utf-16 with no mark": VCD.encode("utf-16-le"),
    "csv": CSV,
    "csv in utf-32": CSV.encode("utf-32"),
    "csv with a title in shift-jis": ("波形　１\n" + CSV).encode("shift-jis"),
    "csv with a bom and crlf": "\ufeff" + CSV.replace("\n", "\r\n"),
    "csv with cr": CSV.replace("\n", "\r"),
    "csv with no last line end": CSV.rstrip(),
    "csv with comments": "Channels,lcd 3v3,clk,vled,dim,en,and,more\n# 24 MHz\n\n" + CSV + ",,,\n",
    "csv with decimal commas": CSV.replace(",", ";").replace(".", ","),
    "csv with quotes": re.sub(r"[^,\n]+", lambda cell: f'"{cell[0].replace(".", ",")}"', CSV),
    "csv with tabs, in ms": as_csv(edges(), "t (ms)", lambda us: f"{us / 1e3:.3f}", "\t"),
    "csv in cp1252": as_csv(edges(), "Zeit [µs]", str, "; ").encode("cp1252"),
    "csv with units in cells": as_csv(edges(), "Time", lambda us: f"{us} us"),
    "csv with spaced decimals":
        as_csv(edges(), "Times", lambda us: f"{us / 1e3:.3f} 000 ms", ";"),
    "csv from a trigger": as_csv(edges(), "Time(s)", lambda us: f"{us / 1e6 - 0.41:.8E}", ", "),
    "csv of sample numbers": "; Sample rate: 2 MHz\n" + as_csv(edges(), "Sample",
                                                               lambda us: str(2 * us)),
    "csv with a row of units": as_csv(edges(), "Time", str).replace("\n", "\n(us),,,,,\n", 1),
    "csv with an empty column": CSV.replace("\n", ",\n").replace(",\n", ",notes\n", 1),
    "csv with iso times": as_csv(edges(), time=as_date),
    "csv with a zone without a colon": as_csv(edges(), time=as_date).replace("+00:00", "+0000"),
    "csv with levels under a unit": CSV.replace("\n", "\ns,V,V,V,V,V\n", 1),
    "csv with exponents": re.sub(r",([01])", r",\1.00E+00", CSV),
    "csv with the time last": TIME_LAST,
    "csv with a bom before a channel": "\ufeff" + TIME_LAST,
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_each_saved_form_gives_the_same_verdicts(judge, form, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 301)
    assert_is_the_cycle(judge(SAVED_FORMS[form]))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_name_keeps_its_letters_wherever_a_block_ends(judge, monkeypatch, encoding):
    names = [*NAMES[:4], "größe"]
    saved = as_csv(edges(duty=100), "Time", lambda us: f"{us} µs", names=names).encode(encoding)
    monkeypatch.setattr(text, "BLOCK_BYTES", saved.index(b"\xb5", 200))
    assert judge(saved, names=names).status == 0


def test_a_missing_package_is_named(judge, monkeypatch):
    monkeypatch.setitem(sys.modules, "charset_normalizer", None)
    judged = judge(CSV)
    assert judged.status == 2 and "apt install python3-charset-normalizer" in judged.output


BAD_FORMS = {
    "video: the channel is 'clk', allowed is 'lcd 3v3', 'D1',": VCD.replace("clk", "D1"),
    "video: the channel is 'clk', allowed is 'lcd 3v3', 'D1', 'v": CSV.replace("clk", "D1"),
    "name one of 'top.en', 'top.b.en'":
        VCD.replace("$upscope", "$scope module b $end $var wire 1 ? en $end $upscope"),
    "2 columns are 'en'": CSV.replace("Time [s]", "en"),
    "'en' has 8 bits": VCD.replace("1 & en", "8 & en"),
    "$timescale is 'missing'": VCD.partition("\n")[2],
    "the time goes back to #5,": VCD.replace("#420000", "#5"),
    "'clk' is unknown (x)": VCD.replace("#620000", "#620000 x#"),
    "the dump has '1?'": VCD.replace("#620000", "#620000 1?"),
    "LED_EN: the channel 'en' toggles": VCD.replace("% dim", "% en").replace("& en", "& dim"),
    "line 2: the time has no unit": CSV.replace(" [s]", ""),
    "line 3: 'lcd 3v3' is '3.3', allowed is 0 or 1": CSV.replace(",1,", ",3.3,", 1),
    "a decimal comma is taken for a separator": CSV.replace(".", ","),
    "line 4: the time goes back": CSV.replace("0.42", "0.40", 1),
    "'410,000' may have decimals or a thousands separator":
        as_csv(edges(cycles=1, T13=410, T3=20), "us", lambda us: f"{us:,}", ";"),
    "line 3: the time is '#N/A'": CSV.replace("0.410000000", "#N/A"),
    "a time has 400 digits, allowed is 30": VCD + f"#{'9' * 400}\n",
    "a time is 1e+14 s": VCD + f"#{10**20}\n",
    "a time is 1e+290 s": CSV + "1e290,0,0,0,0,0\n",
    "give --samplerate": re.sub(r"(?m)^[^,\n]*,", "", CSV),
    "found no header": CSV.partition("\n")[2],
    "a sigrok session": b"PK\3\4",
    "not text": "Time," * 100000,
}


@pytest.mark.parametrize("message", BAD_FORMS)
def test_a_bad_file_is_refused_with_the_cause(judge, message):
    judged = judge(BAD_FORMS[message])
    assert judged.status == 2 and message in judged.output, judged


@pytest.mark.parametrize("radix, form", [("Hex", "X"), ("Hex", "#06x"), ("Dec", "d"), ("Bin", "b")])
def test_channels_packed_into_one_number(judge, radix, form):
    """Saleae Logic 1 writes no row for the end of the capture."""
    rows = [line.split(",") for line in CSV.splitlines()[1:-1]]
    packed = f"Time[s], Data[{radix}]\n" + "".join(
        f"{time}, {int(''.join(bits[::-1]), 2):{form}}\n" for time, *bits in rows)
    assert_is_the_cycle(judge(packed, names=["0", "1", "Channel 2", "3", "4"]))
    assert "line 3: the data is 'G'" in judge(re.sub(r"(0.410+, ).*", r"\1G", packed),
                                              names="01234").output


@pytest.mark.parametrize("form", [as_vcd, as_csv])
def test_channels_that_are_named_after_their_signals_need_no_flags(judge, form):
    named = form(edges(), names=["VDD", "Video", "vled", "pwm", "led-en"])
    assert_is_the_cycle(judge(named, names=[]))
    assert_is_the_cycle(judge(named.replace("Video", "clk"), "--video=clk", names=[]))
    assert set(judge(named, "--pwm=", names=[]).measured) == {"T2", "T3", "T10", "T11", "T13"}
    assert set(judge(named, names=["VDD", "Video"]).measured) == {"T2", "T11", "T13"}

    judged = judge(named.replace("pwm", "D3"), names=[])
    assert judged.status == 2
    assert "channels are 'VDD', 'Video', 'vled', 'D3', 'led-en'. Missing: --pwm." in judged.output


def test_among_flags_a_named_channel_that_is_always_on_is_hard_wired(judge):
    wired = as_vcd([(0, VLED, 1)] + [edge for edge in edges() if edge[1] != VLED])
    judged = judge(wired, "--pwm=dim", "--led-en=en", names=NAMES[:2])
    assert judged.status == 0 and "no --vled: its rules are not checked" in judged.output


@pytest.mark.parametrize("panel", ["B140XW03", "auo,b140xw03", "AUO B140XW03 V0", "Auo-B140xw03"])
def test_a_panel_in_any_case_with_or_without_its_maker(judge, panel):
    assert_is_the_cycle(judge(VCD, panel=panel))
    assert "allowed is b140xw03, m140nwr2" in judge(VCD, panel="ivo," + panel).output


def test_the_paragraph_names_the_instrument(judge, tmp_path):
    for start, words in (("", "were measured with a logic analyser"),
                         ("$version panel-notebook's judge $end\n", "with no instrument")):
        assert judge(start + VCD, f"--letter={tmp_path}/a.txt").status == 0
        paragraph = " ".join((tmp_path / "a.txt").read_text().split())
        assert words in paragraph and "no ramp and no voltage was measured" in paragraph


def test_the_time_unit_can_be_given(judge):
    assert_is_the_cycle(judge(as_csv(edges(), "when", str), "--time-unit=us"))


@pytest.mark.parametrize("form", [as_vcd, as_csv])
def test_a_cut_off_capture_is_never_a_pass(judge, form):
    """Cut at each line's end and middle, from when every rule has been seen once."""
    whole = form(edges(hz=100, duty=90, T11=1, cycles=3))
    assert judge(whole).status == 0
    ends = [line.end() for line in re.finditer("\n", whole)][45:-1]
    for length in [*ends, *(end - 3 for end in ends), 40]:
        judged = judge(whole[:length])
        assert judged.status and re.search("cut off|no header|channel is", judged.output), judged


def test_a_capture_that_begins_lit_is_no_pass(judge):
    lines = as_csv(edges(cycles=3)).splitlines(True)
    judged = judge("".join(lines[:1] + lines[20:]))
    assert judged.status == 1 and "it begins with VDD, video, VLED" in judged.output


def test_the_size_limits(judge, tmp_path, capsys):
    with (tmp_path / "huge").open("w") as file:
        file.write(VCD)
        file.truncate(2048 * 2**20 + 1)
    with pytest.raises(SystemExit):
        main([str(tmp_path / "huge"), *options()])
    assert "the file is too large, allowed is 2048 MiB" in capsys.readouterr().err
    flicker = [(3000 * count, LED_EN, count % 2) for count in range(10003)]
    assert "switches too often, allowed is 10000 times" in judge(as_vcd(flicker)).output


def test_channel_names_stay_text(judge, tmp_path):
    names = ["<script>alert(1)</script>", "a&b", "]]>", "\x1b[2J", "größe"]
    assert_is_the_cycle(judge(as_csv(edges(), names=names), f"--svg={tmp_path}/a.svg", names=names))
    nodes = list(ElementTree.parse(tmp_path / "a.svg").iter())
    assert {node.tag.split("}")[1] for node in nodes} == {"svg", "rect", "text", "path"}
    assert {*names[:3], r"\x1b[2J", "größe"} < {node.text for node in nodes}
    assert "\x1b" not in judge(as_csv(edges(), names=names)).output


@pytest.mark.parametrize("flags", [[], options(), ["--panel=b140xw03", "--video=gpio:1"]])
def test_an_empty_file_is_called_empty(tmp_path, capsys, flags):
    (tmp_path / "a.csv").write_text("\ufeff\n")
    with pytest.raises(SystemExit, match="2"):
        main([str(tmp_path / "a.csv"), *flags])
    assert capsys.readouterr().err.endswith("a.csv: the file is empty\n")


def test_an_escape_in_a_files_name_never_reaches_the_terminal(tmp_path, capsys):
    path = tmp_path / "a\x1b[2J"
    path.write_text(CSV)
    assert main([str(path), str(path), *options()]) == 0
    assert main([str(TOP / "tests/capture-v1"),
                 *(f"--{kind}={path}.{kind}" for kind in ("svg", "vcd", "letter"))]) == 0
    said = "".join(capsys.readouterr())
    assert "\x1b" not in said and r"a\x1b[2J.vcd" in said


def peak_and_calls(path, count_calls):
    """The judge's peak memory in MiB, and its calls of Python functions."""
    program = f"""if True:
        import re, sys
        from scripts.judge.__main__ import main
        calls = 0
        def count(*_):
            global calls
            calls += 1
        sys.settrace(count if {count_calls} else None)
        status = main(sys.argv[1:])
        print(status, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1], calls)"""
    status, kib, calls = run(sys.executable, "-c", program, path, *options(), cwd=TOP).split()[-3:]
    assert status == "0"
    return int(kib) / 1024, int(calls)


@pytest.mark.parametrize("form, pulse", [(as_vcd, "#%d 0%%\n#%d 1%%\n"),
                                         (as_csv, "%d,1,1,1,0,1\n%d,1,1,1,1,1\n")],
                         ids=["vcd", "csv"])
def test_a_minute_of_20_khz_takes_bounded_memory_and_work(tmp_path, form, pulse):
    def write(seconds):
        changes = [(us + seconds * 10**6 * (us > 650000), pin, level)
                   for us, pin, level in edges(duty=100)]
        lines = (as_csv(changes, "us", str) if form is as_csv else form(changes)).splitlines(True)
        lit = next(i for i, each in enumerate(lines) if "650000" in each) + 1
        with (tmp_path / "long").open("w") as file:
            file.writelines(lines[:lit])
            file.writelines(pulse % (us, us + 25)
                            for us in range(650025, 650025 + seconds * 10**6, 50))
            file.writelines(lines[lit:])
        return tmp_path / "long"

    short_mib, calls = peak_and_calls(write(2), count_calls=True)
    assert calls < 3 * 2 * 40000, "under three calls for each edge"
    assert peak_and_calls(write(60), count_calls=False)[0] < short_mib + 5


def test_a_long_pwm_is_kept_short_without_losing_its_dimmest_moment():
    channel = PwmChannel("PWM", "dim", 100)
    for ms in range(60000):
        channel.feed(ms * 10**6, True)
        channel.feed(ms * 10**6 + (20000 if 1000 <= ms < 1100 else 500000), False)
    channel.finish(61 * 10**9)

    assert len(channel.settings) <= 1000
    assert min(each.percent for each in channel.settings) == 2


def sigrok(*arguments):
    return subprocess.run(["sigrok-cli", *arguments], check=True, capture_output=True).stdout


@pytest.mark.parametrize("output", ["vcd", "csv", "csv:label=channel", "csv:label=off",
                                    "csv:time=true:dedup=true",
                                    "csv:time=true:dedup=true:label=channel:value=;"])
def test_what_sigrok_writes_is_read(judge, tmp_path, output):
    """From raw samples at 24 kHz, whose period is no whole number of any unit."""
    samples, level = bytearray(), 0
    for us, pin, high in edges():
        samples += bytes([level]) * (us * 24 // 1000 - len(samples))
        level = level if pin is None else level & ~(1 << pin) | high << pin
    (tmp_path / "raw").write_bytes(samples)
    sigrok("-I", "binary:numchannels=5:samplerate=24000", "-i", tmp_path / "raw",
           "-o", tmp_path / "session.sr")
    saved = sigrok("-i", tmp_path / "session.sr", "-O", output)
    assert_is_the_cycle(judge(saved, names="01234"))


def kernel_trace(hz, duty):
    lines = []
    for us, pin, level in edges(duty=100):
        event = {None: "tracing_mark_write: end",
                 PWM: f"pwm_apply: pwmchip0.0: period={10**9 // hz} duty_cycle="
                      f"{10**7 * duty // hz} polarity=0 enabled={level} err=0"}
        lines.append(f"sh-1 [000] ..... {5 + us / 1e6:.6f}: "
                     + event.get(pin, f"gpio_value: {pin} set {level}") + "\n")
    return "".join(lines)


@pytest.mark.parametrize("hz, duty", [(1000, 50), (20000, 5)])
def test_sigrok_and_gtkwave_read_what_we_write(judge, tmp_path, capsys, hz, duty):
    sources = {"VDD": "gpio:0", "video": "gpio:1", "VLED": "gpio:2", "PWM": "pwm",
               "LED_EN": "gpio:4"}
    ours = tmp_path / "ours.vcd"
    assert report(kernel_trace(hz, duty), "b140xw03", sources, None, "", ours) == 0
    capsys.readouterr()
    run("vcd2fst", ours, tmp_path / "ours.fst")

    # At 5%, the last pulse is over 23 us before the PWM is stopped.
    ends = {"T7": 0.102, "T8": 10.023} if duty == 5 else {}
    for saved in (ours.read_text(), sigrok("-I", "vcd", "-i", ours, "-O", "vcd"),
                  run("fst2vcd", tmp_path / "ours.fst")):
        judged = judge(saved, names=sources)
        assert judged.status == 0
        assert judged.measured == MEASURED | ends | {"frequency": hz, "duty": duty}

    dark = ours.read_text().partition("\n0a\n")[2].partition("\n0a\n")[2].partition("\n")[2]
    assert "its header says" in judge(ours.read_text().removesuffix(dark), names=sources).output

    decoded = sigrok("-I", "vcd", "-i", ours, "-P", "pwm:data=PWM", "-A", "pwm=duty-cycle")
    assert decoded.count(f" {duty}.000000%".encode()) > 0.2 * hz
