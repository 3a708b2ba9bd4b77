# SPDX-License-Identifier: GPL-2.0-only
"""checkpatch.pl --strict, less its complaints about names that are not ours."""

import re
import subprocess
from pathlib import Path

from tests.cache import Arg

# The kernel's own enum subpixel_order, and libdrm's names in the board's client.
UNAVOIDABLE = re.compile(r"Avoid CamelCase: <(SubPixelHorizontal|drm[A-Z]|mmWidth|mmHeight)")


def findings(tree: Path, *arguments: Arg) -> list[str]:
    done = subprocess.run(["scripts/checkpatch.pl", "--strict", "--terse", "--no-summary",
                           "--show-types", *map(str, arguments)], cwd=tree, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return [line for line in done.stdout.splitlines() if not UNAVOIDABLE.search(line)]
