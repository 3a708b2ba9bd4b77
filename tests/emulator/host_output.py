# SPDX-License-Identifier: GPL-2.0-only
"""What a host has sent the panel, by its registers, and whether that gives the right picture."""

import re
from typing import Iterator, NamedTuple

from tests.emulator.emulator import Run
from tests.emulator.hosts import HostBoard, facts_of


class Output(NamedTuple):
    # An LVDS mapping or a parallel format, by its name in the devicetree.
    format: str
    # 0 for parallel pins.
    links: int

    def __str__(self) -> str:
        if not self.links:
            return f"parallel, {self.format}"
        return f"LVDS, {self.format}, {self.links} link{'s' * (self.links > 1)}"


def sent(result: Run) -> list[Output]:
    """Each different output, as the host's model has logged it."""
    logged = re.findall(r": sends (\S+) on (\d) LVDS links", result.log)
    return list(dict.fromkeys(Output(name, int(links)) for name, links in logged))


def suitable(board: HostBoard) -> list[Output]:
    if facts_of(board.host).needs.parallel_format:
        return [Output(board.parallel_format, 0)]
    # The first three pairs of jeida-24 carry each colour's top six bits, as jeida-18 does.
    mappings = [board.sheet.data_mapping, *["jeida-24"] * (board.sheet.data_mapping == "jeida-18")]
    return [Output(mapping, 1 + board.sheet.dual_link) for mapping in mappings]


def faults(result: Run) -> Iterator[str]:
    if isinstance(result.board, HostBoard):
        wanted = suitable(result.board)
        for output in sent(result):
            if output not in wanted:
                yield f"the picture is wrong: the host sends {output}; it should send {wanted[0]}"
