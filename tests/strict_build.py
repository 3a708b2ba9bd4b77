# SPDX-License-Identifier: GPL-2.0-only
"""The out-of-tree build with every warning as an error, which several tests share.

Each test gets a clean copy of the sources. The copy for one kernel is always in the same place and
is built with the same flags, so ccache compiles each file only once for all of them.
"""

from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Callable, Iterator

from tests.cache import (ARCHES, TOP, cached_build, clean_build, copy_module_sources, fetch, make,
                         without_debug_info)

# Debug information only costs time. The builds in tests/packaging/ have it.
STRICT = ("W=1", *without_debug_info("-Werror"))


def prepared_newest(arch: str) -> Path:
    config = TOP / "tests/minimal.config"

    def build(folder: Path) -> None:
        make("-C", fetch("newest"), f"O={folder}", *ARCHES[arch], f"KCONFIG_ALLCONFIG={config}",
             "allnoconfig")
        make("-C", folder, *ARCHES[arch], "modules_prepare")

    return cached_build(f"prepared-{arch}", [config], build)


@contextmanager
def strict_build(version: str, arch: str = "arm64") -> Iterator[tuple[Path, Callable[..., str]]]:
    """The copy, and a make that runs in it for this kernel."""
    kdir = (prepared_newest(arch) if version == "newest"
            else fetch("kernel", version, arch) / "build")
    with clean_build(f"strict-{version}-{arch}") as (folder, environment):
        copy_module_sources(folder)
        yield folder, partial(make, "-C", folder, f"KDIR={kdir}", *ARCHES[arch], *STRICT,
                              env=environment)
