# SPDX-License-Identifier: GPL-2.0-only
"""Rewrite all that follows from the panels' files in panels/, and from the judge's hosts.toml.

That is the manual's tables, the list in Kconfig, the full driver's table of hosts, the fragments'
macros and the bindings' lists. The manual's waveform is written too.
"""

import re
from pathlib import Path
from typing import Callable, Iterable, Sequence

from . import dt_tables, host_tables, manual_waveform
from .datasheets import DATASHEETS, Datasheet, Span
from .datasheets.edid import Edid
from .dt_tables import link
from .judge.limits import CYCLE, HPD, PANELS, SIGNALS, Rule, rules_for
from .patches.driver import BINDING, DRIVER, PLAIN_BINDING

TOP = Path(__file__).resolve().parent.parent
KCONFIG = TOP / DRIVER / "Kconfig"
HOST_TABLE = TOP / DRIVER / "full/board/notebook_host_table.c"
BINDINGS = [TOP / BINDING, PLAIN_BINDING]
FRAGMENTS = {TOP / f"dts/{panel}.dtsi": sheet for panel, sheet in DATASHEETS.items()}
WAVEFORM = TOP / "Documentation/b140xw03.svg"
PAGES = [TOP / "README.md", TOP / "Documentation/panels.md", TOP / "Documentation/hosts.md",
         WAVEFORM, KCONFIG,
         *(TOP / f"dts/raspberrypi/notebook-{name}.dtso" for name in ("sn65dsi83", "dpi")),
         HOST_TABLE, *BINDINGS, *FRAGMENTS]
# A table stands right after its comment, up to the next empty line.
TABLE = re.compile(r"((?:<!--|/\*) make tables: (\w+) (?:-->|\*/)\n)(?:.+\n)*")
# Kconfig goes upstream, so it has no such comment. Its list is the help's indented lines.
HELP_LIST = re.compile(r"(?:^\t {4}\S.*\n)+", re.M)
SHEETS = list(DATASHEETS.values())
EDGES = ["VDD on", "VDD good", "HPD", "link training", "idle", "video on", "VLED on", "VLED good",
         "PWM on", "LED_EN off", "PWM off", "VLED off", "VLED down", "video off", "VDD off",
         "VDD down"]


def markdown(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines)


def by_panel(corner: str, rows: Iterable[Sequence[str]]) -> str:
    return markdown([corner, *(sheet.name.split(" ", 1)[1] for sheet in SHEETS)], rows)


def span(limits: Span, unit: int = 1, inferred: bool = False) -> str:
    low, high = (f"{value / unit:g}" for value in limits)
    return (f"{low}-{high}" if limits[1] else f"{low}+" * bool(limits[0])) + " (I)" * inferred


def own_values(sheet: Datasheet) -> str:
    """How many of the sequence's mins and maxes, and of its pairs of edges, are graded D."""
    steps = [step for step in sheet.sequence if step.name.startswith("T")]
    values = "".join(step.grades[:2] for step in steps).replace("-", "")
    edges = "".join(step.grades[2] for step in steps)
    return f"{values.count('D')} of {len(values)} | {edges.count('D')} of {len(edges)}"


def overview() -> str:
    return markdown(
        ["panel", "compatible", "link", "delays from its own datasheet", "their start and end"],
        ([sheet.name, f"`{sheet.compatible}`", f"{link(sheet)}, {Edid(sheet.edid).size}",
          own_values(sheet)] for sheet in SHEETS))


def interface() -> str:
    facts: dict[str, Callable[[Datasheet], object]] = {
        "link": lambda s: f"{link(s)}, {s.bpc} bits",
        "`data-mapping`": lambda s: s.data_mapping and f"`{s.data_mapping}`",
        "pixels": lambda s: Edid(s.edid).size,
        "clock, kHz": lambda s: Edid(s.edid).clock_khz,
        "h front, sync, back": lambda s: ", ".join(map(str, Edid(s.edid).axes[0][1:4])),
        "v front, sync, back": lambda s: ", ".join(map(str, Edid(s.edid).axes[1][1:4])),
        "allowed clock, MHz": lambda s: span(s.clock_khz, 1000, s.clock_inferred),
        "allowed htotal": lambda s: span(s.htotal, 1, s.totals_inferred),
        "allowed vtotal": lambda s: span(s.vtotal, 1, s.totals_inferred),
        "max htotal times vtotal": lambda s: s.max_frame_clocks or "",
        "allowed frame rate, Hz": lambda s: span(s.refresh_hz),
        "size, mm": lambda s: f"{s.width_mm}x{s.height_mm}",
        "stripes": lambda s: "**BGR**" if s.bgr else "RGB",
        "PWM, Hz": lambda s: span(s.pwm_hz),
        "min duty": lambda s: f"{s.min_duty}%" + f"; {s.min_duty_below_1khz}% below 1 kHz"
        * (s.min_duty != s.min_duty_below_1khz),
        "VDD, V": lambda s: span(s.vdd_mv, 1000),
        "VLED, V": lambda s: span(s.vled_mv, 1000),
    }
    return by_panel("", ([name, *(str(fact(sheet)) for sheet in SHEETS)]
                         for name, fact in facts.items()))


def sequences() -> str:
    def cell(sheet: Datasheet, pair: tuple[str, str]) -> str:
        return "; ".join(f"{s.name} {s.limit} `{s.grades}`"
                         for s in sheet.sequence if (s.start, s.end) == pair)

    pairs = {(step.start, step.end) for sheet in SHEETS for step in sheet.sequence}
    return by_panel("from, to", ([", ".join(pair), *(cell(sheet, pair) for sheet in SHEETS)]
                                 for pair in sorted(pairs, key=lambda p: (EDGES.index(p[0]), p))))


def pins() -> str:
    def cell(panel: str, row: Rule) -> str:
        return "".join(rule.limit() if rule in PANELS[panel] else f"HPD, or {rule.min_ms:g}"
                       for rule in rules[panel] if (rule.start, rule.end) == (row.start, row.end))

    rules = {panel: rules_for(panel, set(SIGNALS) - {HPD}) for panel in PANELS}
    rows = {(CYCLE.index(rule.start), CYCLE.index(rule.end)): rule
            for each in rules.values() for rule in each}
    return by_panel("from, to", (
        [f"{row.start}, {row.end}", *(cell(panel, row) for panel in PANELS)]
        for _, row in sorted(rows.items())))


def hosts(edp: bool) -> str:
    return markdown(["host", "evidence", "the panel's node", "the full driver", "still broken"],
                    host_tables.rows(edp))


def pi_panels() -> str:
    return "".join(f'\t\t{panel} = <&panel>, "compatible={sheet.compatible}";\n'
                   for panel, sheet in DATASHEETS.items() if not sheet.edp and not sheet.dual_link)


def help_list() -> str:
    return "".join(sorted(f"\t    {sheet.name}\n" for sheet in SHEETS))


def fresh(page: Path) -> str:
    if page == HOST_TABLE:
        return host_tables.c_source()
    if page == WAVEFORM:
        return manual_waveform.power_cycle()
    if page in BINDINGS:
        return dt_tables.binding(page.read_text("utf-8"))
    if sheet := FRAGMENTS.get(page):
        old = page.read_text("utf-8") if page.exists() else dt_tables.new_fragment(sheet)
        macros = dt_tables.macros(sheet)
        return TABLE.sub(lambda match: match[1] + macros, old)
    if page == KCONFIG:
        return HELP_LIST.sub(lambda _: help_list(), page.read_text("utf-8"), count=1)
    tables: dict[str, Callable[[], str]] = {
        table.__name__: table for table in (overview, interface, sequences, pins, pi_panels)}
    tables |= {"lvds_hosts": lambda: hosts(edp=False), "edp_hosts": lambda: hosts(edp=True)}
    return TABLE.sub(lambda match: match[1] + tables[match[2]](), page.read_text("utf-8"))


if __name__ == "__main__":
    for page in PAGES:
        # A file that keeps its time is not built again.
        if not page.exists() or page.read_text("utf-8") != fresh(page):
            page.write_text(fresh(page), "utf-8")
            print(f"wrote {page.relative_to(TOP)}")
