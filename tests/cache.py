# SPDX-License-Identifier: GPL-2.0-only
"""The downloads and kernel builds that the demo and the tests keep between runs."""

import fcntl
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Union

TOP = Path(__file__).resolve().parent.parent
DRIVER = Path("drivers/gpu/drm/panel/notebook")
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "panel-notebook"
ARCHES = {
    "arm64": ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"],
    "armhf": ["ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"],
    "amd64": ["ARCH=x86", "CROSS_COMPILE=x86_64-linux-gnu-"],
}

Arg = Union[str, Path]

# Our own make's variables, such as KERNEL and OUT, mean other things to kbuild.
for variable in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "ARCH", "CROSS_COMPILE"):
    os.environ.pop(variable, None)
# The kernel's scripts must find Debian's Python, which has the packages that they need.
os.environ["PATH"] = f"/usr/bin:{os.environ['PATH']}:/usr/sbin:/sbin"


class Failure(Exception):
    """A step failed; the message says which and how."""


def say(words: str) -> None:
    print(f"* {words}", file=sys.stderr, flush=True)


def run(*command: Arg, **options: Any) -> str:
    """Run a command that must succeed, and return all that it printed."""
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace", **options)
    if done.returncode:
        raise Failure(f"{' '.join(map(str, command))} failed:\n{done.stdout[-20000:]}")
    return str(done.stdout)


def make(*arguments: Arg, **options: Any) -> str:
    return run("make", "-s", f"-j{os.cpu_count()}", *arguments, **options)


def fetch(*what: str) -> Path:
    done = subprocess.run([str(TOP / "scripts/setup"), *what], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise Failure(f"cannot set up {' '.join(what)}")
    return Path(done.stdout.strip())


@contextmanager
def build_folder(name: str) -> Iterator[Path]:
    """A folder in the cache that no other run uses meanwhile."""
    folder = CACHE / "build" / name
    folder.mkdir(parents=True, exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield folder


def forget_old(pattern: str) -> None:
    for stale in (CACHE / "build").glob(pattern):
        if stale.is_dir() and stale.stat().st_mtime < time.time() - 3600:
            shutil.rmtree(stale, ignore_errors=True)


def module_sources() -> list[Path]:
    """What an out-of-tree build reads, relative to the checkout, without its products."""
    patterns = ["Makefile", "Kbuild", "compat/*", "packaging/[ir]*", f"{DRIVER}/Makefile",
                f"{DRIVER}/*.[ch]", "tests/board/modules/Kbuild", "tests/board/modules/*.[ch]"]
    return sorted(path.relative_to(TOP) for pattern in patterns for path in TOP.glob(pattern)
                  if not path.name.endswith(".mod.c"))


def copy_module_sources(folder: Path) -> None:
    for source in module_sources():
        (folder / source).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(TOP / source, folder / source)


@contextmanager
def clean_build(name: str) -> Iterator[tuple[Path, dict[str, str]]]:
    """An empty folder and an environment in which ccache speeds up, and repeats the warnings
    of, whatever has been compiled there before."""
    with build_folder(name) as folder:
        shutil.rmtree(folder)
        folder.mkdir()
        yield folder, os.environ | {"PATH": f"/usr/lib/ccache:{os.environ['PATH']}",
                                    "CCACHE_DIR": str(CACHE / "ccache"), "CCACHE_MAXSIZE": "1G"}


@contextmanager
def scratch_tree(name: str) -> Iterator[Path]:
    """The newest kernel's source, to put the driver in.

    Its files are hard links to the clean copy: replace them, never write into them.
    """
    with build_folder(name) as folder:
        tree = folder / "linux"
        if not tree.exists():
            shutil.rmtree(folder / "partial", ignore_errors=True)
            run("cp", "-al", fetch("newest"), folder / "partial")
            (folder / "partial").rename(tree)
        yield tree
