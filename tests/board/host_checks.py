# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios and assertions that the tests of hosts share."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, Union

from scripts.judge.judging import order
from scripts.judge.limits import HPD, LED_EN, VDD, VIDEO, Edge, off, on
from scripts.judge.readers.trace import record
from tests.board.checks import assert_all_off, assert_rules_kept, times_lit
from tests.cache import TOP, Arg, run
from tests.emulator import host_output, hosts, soc
from tests.emulator.emulator import Run
from tests.emulator.hosts import HostBoard
from tests.emulator.verdicts import judge_trace, verdict_table
from tests.kunit import KERNEL_WARNING

Edges = tuple[Edge, Edge]

# The rules that a host can break, by their edges, as each datasheet numbers them differently.
POWER_ON = on(VDD), on(VIDEO)
POWER_OFF = off(VIDEO), off(VDD)
LIGHT_ON = on(VIDEO), on(LED_EN)
LIGHT_OFF = off(LED_EN), off(VIDEO)
OFF_TIME = off(VDD), on(VDD)

NO_HPD = "&panel { no-hpd; };"
HPD_GPIO = "&panel { hpd-gpios = <&sink 1 0>; };"
JEIDA_24 = '&panel { data-mapping = "jeida-24"; };'
# These need VDD before any call, so they cannot have the maxima between VDD and the video.
KEEP_VDD_ON = ("stm32-lvds", "tc358767")

NAP = "'. /guest.sh; suspend_for 3'"
# The first modeset, DPMS, a change of mode, a suspend while lit, and one while dark.
LIFE = (f"kms 2000 on 600 blank 1000 unblank 600 change 600 {NAP} 1500 off 1000 {NAP} 1000 "
        "on 600 off 1500")
# Once it has a mode, this host refuses to give up its CRTC, and so to suspend.
STM32_LIFE = ("sleep 1; suspend_for 3; kms_and_stay 2000 on 600 blank 1000 unblank 600 change 600 "
              "'. /guest.sh; ! suspend_for 3 2>/dev/null' 1500 blank 1500")
SHUTDOWN = "kms 2000 on 600 blank 1000 unblank 600 'poweroff -f'"
WANDBOARD, EVK, NANOPC = "imx6q-wandboard", "imx8mp-evk", "rk3399-nanopc-t4"


def behind(host: str, parameters: str = "", extra: str = "", panel: str = "",
           **more: Any) -> HostBoard:
    # This chip takes so long to wake that a quicker panel is ready even if nobody waits for it.
    if host == "anx7625":
        more["hpd_ms"] = 200
    return HostBoard(panel or hosts.panels_for(host)[0], host=host, parameters=parameters,
                     extra=extra, **more)


def boot(*cases: Union[HostBoard, tuple[HostBoard, str]], kernel: str = hosts.KERNEL,
         shuts_down: bool = False) -> list[Run]:
    """A case is a board, for its three cycles, or a board and its scenario."""
    results = hosts.boot([case if isinstance(case, tuple) else (case, case.cycles())
                          for case in cases], kernel, shuts_down=shuts_down)
    for result in results:
        assert not KERNEL_WARNING.findall(result.console), result.console[-8000:]
    return results


def unpowered(result: Run) -> list[str]:
    return list(order.unpowered(record(result.trace, result.sources)))


def not_kept(result: Run) -> dict[Edges, str]:
    """The word for each rule that is not ok. One that was only ever too long is LATE."""
    def word(rule_min: float, broken: list[float], verdict: str) -> str:
        return "LATE" if broken and min(broken) > rule_min else verdict

    return {(each.rule.start, each.rule.end):
            word(each.rule.min_ms, [interval.ms for interval in each.broken], each.word)
            for each in judge_trace(result.trace, result.board.panel, result.sources)
            if each.word != "ok"}


def shown(result: Run) -> str:
    table = verdict_table(judge_trace(result.trace, result.board.panel, result.sources))
    edges = ", ".join(f"{us / 1000:.1f} {edge}" for us, edge in result.changes)
    return f"{result.board}\n{table}\n{edges}\n{result.log[-3000:]}"


def assert_loses(result: Run, *lost: Edges, lit: int = 3) -> None:
    """The panel lights each time. These rules are broken, and all others seen and kept."""
    found = not_kept(result)
    assert set(found) == set(lost) and "NOT SEEN" not in found.values(), shown(result)
    assert lost or not unpowered(result), shown(result)
    assert times_lit(result) == lit, shown(result)
    assert_all_off(result)


def still_on(result: Run) -> set[str]:
    last = {change.edge.signal: change.edge.rising for change in result.changes}
    return {signal for signal, high in last.items() if high and signal != HPD}


def assert_loses_only_maxima(result: Run, lit: int = 3) -> None:
    """As it must be while VDD stays on. The off time is seen only if there was a suspend."""
    allowed = {POWER_ON: "LATE", POWER_OFF: "LATE", OFF_TIME: "NOT SEEN"}
    assert not_kept(result).items() <= allowed.items(), shown(result)
    assert not unpowered(result) and times_lit(result) == lit, shown(result)


def assert_right_picture(result: Run) -> None:
    assert host_output.sent(result) and not list(host_output.faults(result)), shown(result)


def assert_lived(board: HostBoard, result: Run) -> None:
    stm32 = board.host == "stm32-lvds"
    assert len(re.findall("PM: suspend exit", result.log)) == 2, shown(result)
    assert result.log.count("PM: failed to suspend") == stm32, shown(result)
    if board.host in KEEP_VDD_ON:
        # The STM32's refusal comes before the panel's turn, unless the panel is first.
        assert_loses_only_maxima(result, lit=3 + (board.order == "panel first") if stm32 else 5)
        assert OFF_TIME not in not_kept(result) and still_on(result) == {VDD}, shown(result)
    else:
        assert_loses(result, lit=5)


def assert_shut_down(board: HostBoard, result: Run) -> None:
    """Some hosts leave their video on, and VDD then has to stay as well."""
    if board.host in KEEP_VDD_ON:
        assert_loses_only_maxima(result, lit=2)
    else:
        assert not not_kept(result) and not unpowered(result), shown(result)
        assert times_lit(result) == 2, shown(result)
    assert still_on(result) <= {VIDEO, VDD}, shown(result)
    # After a panel that was first, the power may go before VDD's delay has ended.
    if board.order == "host first":
        assert (VDD in still_on(result)) == (VIDEO in still_on(result)), shown(result)


def check_life(board: HostBoard, kernel: str, shutdown_order: str) -> None:
    """A whole life in each order, and then a shutdown."""
    life = STM32_LIFE if board.host == "stm32-lvds" else LIFE
    lives = [(replace(board, order=each), life) for each in hosts.ORDERS]
    last = replace(board, order=shutdown_order), SHUTDOWN
    if kernel in hosts.HOSTS[board.host].cannot_be_removed_on:
        results = [*(boot(case, kernel=kernel)[0] for case in lives),
                   *boot(last, kernel=kernel, shuts_down=True)]
    else:
        results = boot(*lives, last, kernel=kernel, shuts_down=True)

    for (each, _), result in zip(lives, results):
        assert_lived(each, result)
    assert_shut_down(last[0], results[-1])
    for result in results:
        assert result.messages == [], shown(result)
        if hosts.HOSTS[board.host].soc or board.host == "stm32-lvds":
            assert_right_picture(result)


def last_write(result: Run, register: int) -> int:
    """The last value but 0 that a driver's regmap wrote there."""
    return int(re.findall(rf"regmap_reg_write: .* reg={register:x} val=([1-9a-f]\w*)",
                          result.trace)[-1], 16)


def dtbs(tree: Path, *arguments: Arg, top: Path = TOP) -> str:
    return run(top / "scripts/dtbs", tree, *arguments)


def assert_good_picture(result: soc.SocRun) -> None:
    assert_rules_kept(result)
    assert times_lit(result) == 2
    assert all(ok for _, ok in result.clock_verdicts()), result.clock_verdicts()
    # An LDB whose bit clock is not in step with the pixels garbles them.
    assert len({round(khz) for khz in result.pixel_clocks_khz.values()}) == 1
    # QEMU makes no vblank, which the i.MX8MP's driver warns of.
    assert [line for line in KERNEL_WARNING.findall(result.console)
            if "drm_atomic_helper_wait_for_vblanks" not in line] == []
