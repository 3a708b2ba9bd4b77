# SPDX-License-Identifier: GPL-2.0-only
"""Takes a devicetree from the judge's command line."""

import argparse
import sys
from typing import Sequence

from ..readers.inputs import Source, blame
from . import files, report, write


def is_asked_for(sources: Sequence[Source]) -> bool:
    return any(files.is_devicetree(source.path) for source in sources)


def run(sources: Sequence[Source], args: argparse.Namespace) -> int:
    if len(sources) > 1:
        raise ValueError(f"there are {len(sources)} files, but a devicetree is checked alone")
    [source] = sources
    given = [name for name, value in vars(args).items() if value is not None]
    for name in *given, *source.flags:
        if name not in ("order", "panel", "limits", "sheet", "write", "node"):
            print(f"--{name.lower().replace('_', '-')} is ignored, as the file is a devicetree",
                  file=sys.stderr)
    with blame(source.path):
        if args.write:
            return write.run(source.path, args.write, args.sheet, args.node)
        return report.show(source.path, args.sheet)
