# SPDX-License-Identifier: GPL-2.0-only
"""The downloads and kernel builds that the demo and the tests keep between runs."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Callable, Iterable, Iterator, Optional, Union

from tests.progress import heartbeat, show

TOP = Path(__file__).resolve().parent.parent
DRIVER = Path("drivers/gpu/drm/panel/notebook")
FULL = DRIVER / "full"
BOARD_MODULES = Path("tests/emulator/modules")
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "panel-notebook"
ARCHES = {
    "arm64": ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"],
    "armhf": ["ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"],
    "amd64": ["ARCH=x86", "CROSS_COMPILE=x86_64-linux-gnu-"],
}

Arg = Union[str, Path]
# A shared lock on each build that this process has been given, until it ends.
in_use: dict[Path, IO[str]] = {}

# Our own make's variables, such as KERNEL and OUT, mean other things to kbuild.
for variable in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "ARCH", "CROSS_COMPILE",
                 "PLAIN"):
    os.environ.pop(variable, None)
# The kernel's scripts must find Debian's Python, which has the packages that they need.
os.environ["PATH"] = f"/usr/bin:{os.environ['PATH']}:/usr/sbin:/sbin"


class Failure(Exception):
    """A step failed; the message says which and how."""


def save_log(name: str, text: str) -> Path:
    """Keep all that a failed step printed, for a week."""
    logs = CACHE / "logs"
    logs.mkdir(parents=True, exist_ok=True)
    for old in logs.glob("failed-*"):
        with suppress(OSError):
            if old.stat().st_mtime < time.time() - 7 * 24 * 3600:
                old.unlink()
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=logs, prefix=f"failed-{name}-",
                                     suffix=".log", delete=False) as log:
        log.write(text)
    return Path(log.name)


def run(*command: Arg, **options: Any) -> str:
    """Run a command that must succeed, and return all that it printed."""
    words = " ".join(map(str, command))
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              errors="replace", **options)
    except OSError as error:
        raise Failure(f"{words} failed:\n{error}") from None
    if done.returncode:
        log = save_log(Path(command[0]).name, f"+ {words}\n{done.stdout}")
        raise Failure(f"{words} (the log is {log}) failed:\n{done.stdout[-20000:]}")
    return str(done.stdout)


def make(*arguments: Arg, **options: Any) -> str:
    return run("make", "-s", f"-j{os.cpu_count()}", *arguments, **options)


def without_debug_info(*cflags: str) -> list[str]:
    """The make variables for a module with these compiler flags, and with neither DWARF nor BTF."""
    return [f"KCFLAGS={' '.join([*cflags, '-g0'])}", "CONFIG_DEBUG_INFO_BTF_MODULES="]


def kernel_doc(tree: Path, *arguments: Arg) -> str:
    """Run a kernel tree's kernel-doc, which must not warn. Its folder depends on the version."""
    [script] = {path.resolve() for place in ("scripts", "tools/docs")
                if (path := tree / place / "kernel-doc").is_file()}
    return run(sys.executable, script, "-Wall", "-Werror", *arguments, cwd=tree)


def fetch(*what: str) -> Path:
    last = ""
    with heartbeat(""), subprocess.Popen([str(TOP / "scripts/setup"), *what], text=True,
                                         errors="replace", stdout=subprocess.PIPE,
                                         stderr=subprocess.PIPE) as setup:
        for line in setup.stderr or ():
            show(last := line.rstrip())
        folder = "".join(setup.stdout or ())
    if setup.returncode:
        raise Failure(f"cannot set up {' '.join(what)}: {last.removeprefix('setup: ')}")
    return Path(folder.strip())


@contextmanager
def build_folder(name: str, doing: str = "") -> Iterator[Path]:
    """A folder in the cache that no other run uses meanwhile."""
    folder = CACHE / "build" / name
    folder.mkdir(parents=True, exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        with heartbeat(f"waiting for another run to finish with build/{name}"):
            fcntl.flock(lock, fcntl.LOCK_EX)
        with heartbeat(doing or f"building {name}"):
            yield folder


def forget_old(pattern: str) -> None:
    """Delete the builds that no run is using, and that none has asked for in six hours."""
    for folder in (CACHE / "build").glob(pattern):
        with suppress(OSError):
            if folder.is_dir() and folder.stat().st_mtime < time.time() - 6 * 3600:
                with open(folder / "in-use", "a") as lock:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    shutil.rmtree(folder)


def cached_build(name: str, inputs: Iterable[Arg], build: Callable[[Path], object]) -> Path:
    """The folder that `build` has filled for these inputs. A path stands for its contents."""
    digest = hashlib.sha256()
    for each in inputs:
        digest.update(each.name.encode() + each.read_bytes() if isinstance(each, Path)
                      else each.encode())

    with build_folder(f"{name}-{digest.hexdigest()[:12]}", f"building {name}") as folder:
        folder.touch()
        if not (folder / "done").exists():
            forget_old(f"{name}-{'[0-9a-f]' * 12}")
            shutil.rmtree(folder)
            folder.mkdir(exist_ok=True)
            build(folder)
            (folder / "done").touch()
        if folder not in in_use:
            in_use[folder] = open(folder / "in-use", "a")
            fcntl.flock(in_use[folder], fcntl.LOCK_SH)
    return folder


def module_sources() -> list[Path]:
    """What an out-of-tree build reads, relative to the checkout, without its products."""
    patterns = ["Makefile", "Kbuild", "compat/**/*", "packaging/[irtv]*", "debian/changelog",
                f"{BOARD_MODULES}/Kbuild", f"{DRIVER}/Makefile", f"{FULL}/Makefile",
                *(f"{folder}/*.[ch]"
                  for folder in (DRIVER, FULL, FULL / "power", FULL / "board", BOARD_MODULES))]
    return sorted(path.relative_to(TOP) for pattern in patterns for path in TOP.glob(pattern)
                  if path.is_file() and not path.name.endswith((".mod.c", ".o", ".cmd")))


def copy_module_sources(folder: Path) -> None:
    """Unchanged files are left alone, so that make rebuilds only what it must."""
    sources = [*map(str, module_sources())]
    record = folder / "sources"
    for gone in set(record.read_text().splitlines() if record.exists() else []) - set(sources):
        (folder / gone).unlink(missing_ok=True)
    folder.mkdir(parents=True, exist_ok=True)
    record.write_text("\n".join(sources))

    for source in sources:
        copy = folder / source
        if not copy.exists() or copy.read_bytes() != (TOP / source).read_bytes():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(TOP / source, copy)


@contextmanager
def clean_build(name: str) -> Iterator[tuple[Path, dict[str, str]]]:
    """An empty folder and an environment in which ccache speeds up, and repeats the warnings
    of, whatever has been compiled there before."""
    with build_folder(name) as folder:
        shutil.rmtree(folder)
        folder.mkdir(exist_ok=True)
        # In "depend" mode a miss costs no extra run of the preprocessor.
        yield folder, os.environ | {"PATH": f"/usr/lib/ccache:{os.environ['PATH']}",
                                    "CCACHE_DIR": str(CACHE / "ccache"), "CCACHE_MAXSIZE": "1G",
                                    "CCACHE_DEPEND": "1"}


@contextmanager
def scratch_tree(name: str, source: Optional[Path] = None) -> Iterator[Path]:
    """A kernel's source, by default the newest, to put the driver in.

    Its files are hard links to the clean copy: replace them, never write into them.
    """
    with build_folder(name) as folder:
        tree = folder / "linux"
        if not tree.exists():
            shutil.rmtree(folder / "partial", ignore_errors=True)
            run("cp", "-alH", source or fetch("newest"), folder / "partial")
            (folder / "partial").rename(tree)
        yield tree
