# SPDX-License-Identifier: GPL-2.0-only
"""Prints the panels' files as the C table that the KUnit tests read, for scripts/export."""

import json
from typing import Any, Iterator, Mapping

from .datasheets import DATASHEETS, Datasheet

HEAD = """\
// SPDX-License-Identifier: GPL-2.0-only
/* scripts/export writes this file from the transcriptions in panels/. Edit those. */

#include "notebook_datasheets.h"

const struct datasheet notebook_datasheets[] = {
"""
TAIL = """\
};

const unsigned int notebook_num_datasheets = ARRAY_SIZE(notebook_datasheets);
"""
# Only the judge reads these.
NOT_IN_C = {"like", "pwm_high_mv", "led_en_high_mv", "max_low_mv", "max_vdd_mv", "max_vled_mv"}


def members(values: Mapping[str, Any]) -> Iterator[str]:
    """Those that are zero are left out."""
    for name, value in values.items():
        if name in NOT_IN_C or value in (0, "", (0, 0)):
            continue
        if isinstance(value, tuple):
            yield f".{name} = {{ {value[0]}, {value[1]} }},"
        elif isinstance(value, (int, str)):
            yield f".{name} = {json.dumps(value, ensure_ascii=False)},"


def entry(sheet: Datasheet) -> str:
    steps = [json.dumps(f"{step.name} {step.start}, {step.end}: {step.limit} {step.grades}\n")
             for step in sheet.sequence]
    steps[-1] += ","
    rows = [" ".join(f"{byte:#04x}," for byte in sheet.edid[at:at + 12])
            for at in range(0, len(sheet.edid), 12)]
    lines = [*members(sheet._asdict()), ".sequence =", *(f"\t{step}" for step in steps),
             ".pins = {", *(f"\t{member}" for member in members(sheet.pins)), "},",
             ".edid = {", *(f"\t{row}" for row in rows), "},"]
    return "\t{\n" + "".join(f"\t\t{line}\n" for line in lines) + "\t},\n"


if __name__ == "__main__":
    print(HEAD + "".join(map(entry, DATASHEETS.values())) + TAIL, end="")
