# SPDX-License-Identifier: GPL-2.0-only
"""Adds the user's devicetree source to the emulated board, for `make demo DTS=`.

A whole node replaces the board's, and may stand with or without "/ { };" around it. If the source
sets another compatible than PANEL, the verdicts are by PANEL's rules, as if that panel were
plugged in. Otherwise they are by the node's own figures, if it has any.
"""

import re
import subprocess
from dataclasses import replace
from pathlib import Path
from typing import Callable, Iterator

from scripts.datasheets import DATASHEETS, GENERIC_SHEETS
from scripts.judge.devicetree import graph
from scripts.judge.text import printable
from scripts.patches import saved
from scripts.patches.repo import Refusal
from tests.cache import Failure
from tests.emulator import probes
from tests.emulator.wiring import DTS, Board

# A whole file has these lines, and the emulated board needs neither.
NEEDLESS = re.compile(r"/dts-v1/\s*;|/plugin/\s*;")
# cpp says where each line came from in these.
LINE_MARK = re.compile(r'^# (\d+) "(.*)".*', re.M)
STRING = re.compile(r'"(?:\\.|[^"\\])*"')
# The labels that the manual's examples use, and the board's own for the same nodes.
ALIASES = {"reg_lcd_3v3": "vdd", "reg_lcd_12v": "vled", "lvds_out": "source_out",
           "edp_out": "source_out"}
CONTROLLERS = {
    "gpio": 'compatible = "test,expander"; gpio-controller; #gpio-cells = <2>; ngpios = <32>;',
    "pwm": 'compatible = "test,pwm"; #pwm-cells = <3>;'}
LABELS = ("&panel, &vdd, &vled, &pwm, &gpio, &expander, &ddc, &gpioN, &pwmN, "
          + ", ".join(f"&{label}" for label in ALIASES))
# What cpp and dtc call the user's file. Its real name may have characters that they would not take.
FILE = "users-file"


def blank(match: re.Match[str]) -> str:
    """Every character keeps its line and its column."""
    return re.sub(r"[^\n]", " ", match[0])


class OwnSource:
    def __init__(self, name: str) -> None:
        try:
            text = saved.decode(saved.read_bytes("DTS", name))
        except Refusal as refusal:
            raise Failure(refusal) from None
        self.name = name
        self.lines = text.splitlines() or [""]
        self.text = NEEDLESS.sub(blank, self.preprocessed())
        self.code = STRING.sub(blank, LINE_MARK.sub(blank, self.text))
        self.defined = set(re.findall(r"(\w+):", self.code))
        self.borrowed = set(re.findall(r"&(\w+)", self.code)) - self.defined

    def preprocessed(self) -> str:
        done = subprocess.run(
            ["cpp", "-w", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-D__DTS__",
             f"-I{DTS}", f"-iquote{Path(self.name).expanduser().absolute().parent}",
             "-imacros", "dt-bindings/gpio/gpio.h", "-imacros", "dt-bindings/pwm/pwm.h"],
            input="\n".join([f'#line 1 "{FILE}"', *self.lines, ""]), capture_output=True,
            encoding="utf-8", errors="replace")
        if not done.returncode:
            return "\n" + done.stdout
        error = re.search(rf"^{FILE}:(\d+)\S* (?:fatal )?error: (.*)", done.stderr, re.M)
        raise Failure(self.at_line(int(error[1]), error[2]) if error else
                      printable(f"{self.name}: {' '.join(done.stderr.split())}"))

    def line_at(self, offset: int) -> int:
        """The user's line that an offset in the text came from."""
        *_, mark = (mark for mark in LINE_MARK.finditer(self.text, 0, offset) if mark[2] == FILE)
        return int(mark[1]) + self.text.count("\n", mark.end() + 1, offset)

    def panels_named(self) -> list[str]:
        strings = STRING.findall(self.text)
        return [panel for panel, sheet in (DATASHEETS | GENERIC_SHEETS).items()
                if f'"{sheet.compatible}"' in strings]

    def bare_nodes(self) -> Iterator[tuple[int, int]]:
        """Where each node starts and ends that is neither the root nor a reference."""
        depth, start = 0, 0
        for mark in re.finditer(r"[{};]", self.code):
            depth += {"{": 1, "}": -1, ";": 0}[mark[0]]
            if mark[0] == ";" and not depth:
                if re.match(r"\s*(\w+:\s*)*\w[\w,.+@-]*\s*{", self.code[start:]):
                    yield start, mark.end()
                start = mark.end()

    def with_root(self) -> str:
        text = self.text
        for start, end in reversed(list(self.bare_nodes())):
            text = f"{text[:start]}/ {{ {text[start:end]} }};{text[end:]}"
        return text

    def has_own_panel(self) -> bool:
        """Such a node takes the place of the board's, so it inherits nothing from that."""
        return ("panel" not in self.borrowed and "compatible" in self.code
                and bool({"panel_in"} & self.defined
                         or {"lvds_out", "edp_out", "source_out"} & self.borrowed))

    def preamble(self, board: Board) -> Iterator[str]:
        for label in sorted(self.borrowed):
            if label in ALIASES:
                yield f"{label}: &{ALIASES[label]} {{ }};"
            elif kind := re.fullmatch(r"(gpio|pwm)\d+", label):
                yield f"/ {{ {label}: {label} {{ {CONTROLLERS[kind[1]]} }}; }};"
        if self.has_own_panel():
            yield "/delete-node/ &panel;"
            for link in ["", "_even"][:1 + board.sheet.dual_link]:
                if f"panel_in{link}" not in self.defined:
                    yield f"&source_out{link} {{ /delete-property/ remote-endpoint; }};"

    def at_line(self, number: int, words: str) -> str:
        number = min(number, len(self.lines))
        line = self.lines[number - 1].strip().replace("\t", " ")
        return printable(f"{self.name}:{number}: {words}: {line}")

    def explain(self, output: str) -> str:
        """dtc's errors, with no place in them but the user's own file."""
        missing = re.findall(r'non-existent node or label "(\w+)"|Label or path (\w+) not', output)
        for label in map("".join, missing):
            if use := re.search(rf"&{label}\b", self.code):
                return (self.at_line(self.line_at(use.start()), f"there is no label {label}")
                        + f"\nThe emulated board has {LABELS}.")
        if error := re.search(rf"(?:Error|error): {FILE}:(\d+)\S* (.*)", output):
            return self.at_line(int(error[1]), error[2])
        errors = [(line, words) for line, words in re.findall(
            rf"^(?:{FILE}:(\d+))?.*?ERROR \(\w+\): (.*)", output, re.M)]
        return "\n".join(self.at_line(int(line), words) if line else
                         printable(f"{self.name}: {words}") for line, words in errors
                         ) or f"{printable(self.name)}: {output.strip()}"

    def on(self, board: Board) -> tuple[Board, str]:
        """The board with this source, and which of our panels its node then names, if any."""
        if board.sheet.is_generic and any(half in self.code for half in graph.HALVES):
            board = replace(board, described=board.sheet._replace(dual_link=True))
        board = replace(board, extra="\n".join([board.extra, *self.preamble(board),
                                                self.with_root()]))
        try:
            panel = probes.panel_node(probes.tree_of(board))
        except probes.BadSource as error:
            raise Failure(self.explain(str(error))) from None
        if (named := probes.our_panel(panel)) == board.panel:
            # The board's links have been laid, whatever the node says of them.
            board = replace(board, described=probes.described_by(
                panel, board.sheet.compatible)._replace(dual_link=board.sheet.dual_link))
        return board, named


def board_with(name: str, board_for: Callable[[str], Board], panel: str, default: str) -> Board:
    """Without `panel`, the board carries the panel that the file's node names."""
    source = OwnSource(name)
    board, named = source.on(board_for(panel or [*source.panels_named(), default][0]))
    if named in ("", board.panel):
        return board
    if not panel:
        return source.on(board_for(named))[0]

    sheet = Board(named).sheet
    if (sheet.edp, sheet.dual_link) != (board.sheet.edp, board.sheet.dual_link):
        raise Failure(f"PANEL is {panel!r}, but the node in {name!r} is for the {sheet.name}, "
                      "which has another link; leave PANEL out")
    print(f"note: the node is for the {sheet.name}, but PANEL puts the {board.sheet.name} on the "
          "board, so the verdicts are by that panel's rules")
    return board
