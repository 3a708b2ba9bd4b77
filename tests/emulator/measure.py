# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's scenario, and the figures that its trace gives."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import mean
from typing import NamedTuple, Optional

from scripts.datasheets import DATASHEETS
from scripts.judge.judging.verdict import Verdict
from scripts.judge.limits import LIGHT, PWM, VDD, off, on
from scripts.judge.readers.trace import events, pwm_settings
from tests.cache import run
from tests.emulator.emulator import Run, boot
from tests.emulator.rivals import Setup
from tests.emulator.verdicts import judge_trace
from tests.emulator.wiring import PWM_PERIOD_NS, Board

TICK_US = 4000
# What a board has before the display's modules load. The sink is the eDP panel itself.
PROVIDERS = "modprobe -a fixed board_pwm board_sink"
# panel-simple and panel-edp cut VDD when their own device suspends, so they need this order.
HOST_SLEEPS_FIRST = "&display { test,suspends-in-prepare; };"
SCENARIO = """
    {providers}; sleep 2
    cd /sys/kernel/tracing
    timers='timer:hrtimer_expire_entry timer:timer_expire_entry workqueue:workqueue_execute_start'
    trace() {{ printf "echo '$1%s' >>set_event; " $2; }}
    stop_idle=$(trace ! power:cpu_idle)
    start_timers=$(trace '' "$timers") stop_timers=$(trace ! "$timers")
    echo power:suspend_resume >>set_event
    echo power:cpu_idle >>set_event

    section connector
    mark load
    {load}
    kms wait on "$stop_idle" info 1000 '{tuning}' off 5000 "$start_timers" \
        on 1000 'echo steady on >trace_marker' 10000 \
        off 3000 'echo steady off >trace_marker' 10000 "$stop_timers" \
        on 1000 change 2000 '. /guest.sh; suspend_for 5' 2000 off 100 on 1000 off 3000
    mark end
"""
PANEL_SLEEPS_FIRST = "&display { test,goes-down-after = <&panel>; };"
# What the scenario leaves out: for each case, more devicetree and the KMS client's steps.
CASES = {
    "panel suspends first": (PANEL_SLEEPS_FIRST, "on 1000 '{sh} suspend_for 5' 2000 off"),
    "brightness 0": ("", "on 1000 '{set} 0' 500 '{set} 1' 100 '{set} 0' off '{set} 1' 100 "
                         "on 1000 off"),
    "early bl_power": ("", "'{sh} backlight bl_power 0' 500 on 1000 off 100 on 1000 off")}
# What a panel's or backlight's driver can arm: its own functions, or runtime PM's.
DRIVER_CALLBACK = re.compile(
    r"function[= ](.*\[(panel_\w+|pwm_bl)\]|pm_suspend_timer_fn|pm_runtime_work)")


class Times(NamedTuple):
    """From a request to its effect on the panel, and to the end of the call."""
    effect_ms: float
    blocked_ms: float


class Figures(NamedTuple):
    setup: Setup
    verdicts: list[Verdict]
    loading_ms: float
    times: dict[str, Times]
    steady_wakeups: int
    all_wakeups: int

    @property
    def broken(self) -> list[str]:
        return [verdict.rule.name for verdict in self.verdicts if verdict.word != "ok"]


def floors(panel: str) -> dict[str, int]:
    """The min of each time that the rules allow; for the boot, without the loading."""
    sheet = DATASHEETS[panel]
    light = sheet.light_ms + (Board(panel).hpd_ms if sheet.edp else sheet.pins["vdd_to_video"][0])
    return {"boot": light, "on": light, "resume": light,
            "change": sheet.off_ms + sheet.light_ms, "off": sheet.off_ms}


def periods_ms(panel: str, time: str) -> float:
    """The PWM's two periods on the way down, if they are more than 1% of that time's floor."""
    periods = 2 * PWM_PERIOD_NS / 1e6
    return periods if time in ("change", "off") and periods > floors(panel)[time] / 100 else 0


def load(board: Board, *modules: str) -> str:
    """The scenario line that loads a panel's modules, and then the display's."""
    return " ".join(["modprobe -a", *modules, *["lvds_codec"] * (not board.is_edp),
                     "board_display"])


def idle_ms(result: Run, start_us: int, end_us: int) -> float:
    """How long the CPU had nothing to do. The trace needs power:cpu_idle."""
    marks = [event for event in events(result.trace)
             if event.name == "cpu_idle" and start_us <= event.us <= end_us]
    return sum(wake.us - sleep.us for sleep, wake in zip(marks, marks[1:])
               if not sleep.text.startswith("state=4294967295")) / 1000


@cache
def run_scenario(board: Board, modules: tuple[str, ...], tuning: str, files: Optional[Path],
                 kernel: str) -> Run:
    scenario = SCENARIO.format(providers=PROVIDERS, load=load(board, *modules), tuning=tuning)
    board = replace(board, extra=board.extra + HOST_SLEEPS_FIRST)
    return boot(board, scenario, kernel, files=files)


def trace_of(setup: Setup, kernel: str) -> Run:
    return run_scenario(setup.board, setup.modules, setup.tuning, setup.files(), kernel)


def measure(panel: str, setup: Setup, kernel: str) -> Figures:
    result = trace_of(setup, kernel)
    traced = list(events(result.trace))
    ons, offs, [start] = (result.marks(mark) for mark in ("request on", "request off", "load"))
    [resume, resumed] = (event.us for event in traced if re.fullmatch(
        r"dpm_resume_noirq\S+ begin|dpm_complete\S+ end", event.text))

    def times(request_us: int, done_us: int, lights: bool = True) -> Times:
        return Times(result.ms_until(on(LIGHT) if lights else off(VDD), request_us),
                     (done_us - request_us) / 1000)

    steady = [(result.marks("steady on")[0], offs[1]), (result.marks("steady off")[0], ons[2])]
    wakeups = [event.us for event in traced if DRIVER_CALLBACK.search(event.text)]
    return Figures(
        setup, judge_trace(result.trace, panel, result.sources),
        loading_ms=(ons[0] - start) / 1000 - idle_ms(result, start, ons[0]),
        times={"boot": times(start, result.marks("done on")[0]),
               "on": times(ons[1], result.marks("done on")[1]),
               "resume": times(resume, resumed),
               "change": times(result.marks("request change")[0], result.marks("done change")[0]),
               "off": times(offs[1], result.marks("done off")[1], lights=False)},
        steady_wakeups=sum(start < us < end for us in wakeups for start, end in steady),
        all_wakeups=len(wakeups))


@cache
def run_case(setup: Setup, case: str, kernel: str) -> Run:
    extra, steps = CASES[case]
    steps = steps.format(sh=". /guest.sh;", set=". /guest.sh; backlight brightness")
    return boot(replace(setup.board, extra=setup.board.extra + extra), f"""
        {PROVIDERS}; {load(setup.board, *setup.modules)}
        kms wait {steps} 1000""", kernel, files=setup.files())


def broken_in_case(setup: Setup, case: str, kernel: str) -> list[str]:
    result = run_case(setup, case, kernel)
    verdicts = judge_trace(result.trace, setup.board.panel, result.sources)
    return [verdict.rule.name for verdict in verdicts if verdict.word != "ok"]


def lowest_duty(setup: Setup, kernel: str) -> float:
    """In percent, at brightness 1."""
    result = run_case(setup, "brightness 0", kernel)
    return min(each.percent for each in pwm_settings(result.trace, result.sources[PWM]))


def boot_to_light_ms(setup: Setup, kernel: str) -> float:
    """The mean of two boots half a tick apart, as msleep() ends on a tick."""
    results = [boot(setup.board, f"""
        {PROVIDERS}; usleep {2000000 + late_us}
        mark load; {load(setup.board, *setup.modules)}
        kms wait on 1000""", kernel, files=setup.files()) for late_us in (0, TICK_US // 2)]
    return mean(result.ms_until(on(LIGHT), result.marks("load")[0]) for result in results)


def module_bytes(setup: Setup, kernel: str) -> int:
    totals = run("aarch64-linux-gnu-size", "-t", *setup.module_paths(kernel))
    return int(totals.splitlines()[-1].split()[3])
