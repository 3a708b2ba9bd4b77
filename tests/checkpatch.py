# SPDX-License-Identifier: GPL-2.0-only
"""checkpatch.pl --strict, less the few complaints that no change of ours could meet."""

import re
import subprocess
from pathlib import Path

from tests.cache import Arg

UNAVOIDABLE = re.compile("|".join([
    # The kernel's own enum subpixel_order, and libdrm's names in the board's client.
    r"Avoid CamelCase: <(SubPixelHorizontal|drm[A-Z]|mmWidth|mmHeight)",
    # These two fill a table in at run time.
    r"(full/notebook_drv|tests/notebook_plain)\.c:.* of_device_id should normally be const",
    # One macro is there to drop a parameter, and the other takes a member's name.
    r"compat/bridge\.h:.*rgument '(encoder|member)'",
]))


def findings(tree: Path, *arguments: Arg) -> list[str]:
    done = subprocess.run(["scripts/checkpatch.pl", "--strict", "--terse", "--no-summary",
                           "--show-types", *map(str, arguments)], cwd=tree, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return [line for line in done.stdout.splitlines() if not UNAVOIDABLE.search(line)]
