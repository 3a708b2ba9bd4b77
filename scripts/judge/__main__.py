# SPDX-License-Identifier: GPL-2.0-only
"""Check a kernel trace against a panel's power sequence, and draw it."""

import argparse
import sys
from pathlib import Path
from typing import Mapping, Optional

from . import trace, verdict, waveform
from .limits import PANELS, SIGNALS, VDD, VIDEO, rules_for


def judge_trace(text: str, panel: str, sources: Mapping[str, str]) -> list[verdict.Verdict]:
    end_us = max((event.us for event in trace.events(text)), default=0)
    return verdict.judge(rules_for(panel, sources), trace.changes(text, sources), end_us)


def report(text: str, panel: str, sources: Mapping[str, str], svg: Optional[Path],
           title: str) -> int:
    """Print the verdicts and write the waveform. Returns an exit status."""
    verdicts = judge_trace(text, panel, sources)
    print(verdict.table(verdicts))
    kept = sum(each.word == "ok" for each in verdicts)
    print(f"\n{kept} of {len(verdicts)} rules kept")
    if svg:
        svg.parent.mkdir(parents=True, exist_ok=True)
        svg.write_text(waveform.draw(title, trace.changes(text, sources), verdicts), "utf-8")
        print(f"waveform: {svg}")
    return 0 if verdict.all_kept(verdicts) else 1


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python3 -m scripts.judge", description=__doc__,
        epilog=f"A SOURCE is {trace.SOURCE_FORMS}. Leave out a signal that is hard-wired.")
    parser.add_argument("trace", type=Path, help="a copy of /sys/kernel/tracing/trace")
    parser.add_argument("--panel", required=True, choices=PANELS)
    parser.add_argument("--svg", type=Path, help="where to write the waveform")
    for signal in SIGNALS:
        parser.add_argument("--" + signal.lower().replace("_", "-"), dest=signal,
                            metavar="SOURCE", required=signal == VIDEO)
    args = parser.parse_args()

    sources = {signal: getattr(args, signal) for signal in SIGNALS if getattr(args, signal)}
    if VDD not in sources:
        print("no --vdd: its rules are not checked")
    try:
        return report(args.trace.read_text(errors="replace"), args.panel, sources, args.svg,
                      f"{args.panel.upper()}, from {args.trace.name}")
    except (OSError, ValueError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    sys.exit(main())
