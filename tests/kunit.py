# SPDX-License-Identifier: GPL-2.0-only
"""Run the KUnit suites on User-mode Linux, in virtual time and with the checkers on.

Any kernel warning fails the run. Many cases run for each panel in every wiring, or in set-ups
whose fakes behave as real drivers do by their source. Each part of the full driver has a suite of
its own name, or is tested with the part that uses it. The cases that look only at the pins run
against the plain driver too.

The lines that do not run are the unloading of the module, and a few failures on top of failures.
gcc folds some one-line error returns into their neighbours, so those are not counted. Unloading
and compat/ are tested on the emulated board instead.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, Iterator, NamedTuple

from tests.cache import DRIVER, FULL, TOP, Failure, build_folder, run, save_log, scratch_tree
from tests.progress import say

KERNEL_WARNING = re.compile(
    r".*(?:WARNING:|BUG:|Oops|UBSAN:|ODEBUG:|Kernel panic|INFO: |unbalanced disables"
    r"|kmemleak: \d+ new|ERROR: ).*")
SKIP = re.compile(r"\bok \d+ (.*?) # SKIP ?(.*)")
# Count the driver's lines alone. Line numbers are all the debug information that a trace needs.
KCFLAGS = "-fprofile-filter-files=panel/notebook/ -fprofile-exclude-files=/tests/ -g1"
# To save time, compile the kernel with -O1 and without warnings, but not the driver or its tests.
QUICK_KERNEL = ("--make_options=CFLAGS_KERNEL="
                "$(if $(findstring notebook,$(obj)),,-O1 -w -ftrack-macro-expansion=0)")


class Coverage(NamedTuple):
    lines: int
    missed: list[str]

    @property
    def percent(self) -> float:
        return 100 * (1 - len(self.missed) / self.lines) if self.lines else 0

    def __str__(self) -> str:
        return "\n".join([*self.missed, f"{self.lines - len(self.missed)} of {self.lines} lines ran"
                                        f" ({self.percent:.1f}%)"])


class Results(NamedTuple):
    statuses: dict[str, str]
    output: str
    kernel_warnings: list[str]
    coverage: Coverage
    plain_coverage: Coverage
    log: str

    @property
    def skipped(self) -> list[str]:
        """A line for each reason that the kernel has given, with an example of what it skipped."""
        reasons = {reason or "no reason is given": name for name, reason in SKIP.findall(self.log)}
        return [f"Skipped, which counts as failed: {name}: {reason}"
                for reason, name in reasons.items()]

    def count_passes(self) -> int:
        """Fails unless every case has passed and the kernel has not warned."""
        if set(self.statuses.values()) != {"PASS"} or self.kernel_warnings or self.skipped:
            lines = [line for line in self.output.splitlines() if "[PASSED]" not in line]
            raise Failure("\n".join(lines + self.kernel_warnings + self.skipped))
        return len(self.statuses)


def statuses(group: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for case in group["test_cases"]:
        yield prefix + case["name"], case["status"]
    for child in group["sub_groups"]:
        yield from statuses(child, f"{prefix}{child['name']}.")


def coverage(build: Path, plain: bool) -> Coverage:
    """Both drivers have the files that they share."""
    own = ([build / FULL / "tests/notebook_plain.gcda"] if plain else
           [path for path in (build / FULL).rglob("*.gcda") if path.parent.name != "tests"])
    counts: dict[tuple[Path, int], int] = {}
    for data in filter(Path.exists, sorted([*(build / DRIVER).glob("*.gcda"), *own])):
        for file in json.loads(run("gcov", "-jt", data, cwd=build))["files"]:
            path = build / file["file"]
            if path.suffix != ".c" or path.parent.name == "tests":
                continue
            for line in file["lines"]:
                key = path, line["line_number"]
                counts[key] = counts.get(key, 0) + line["count"]

    missed = [f"{path.name}:{number}: {path.read_text().splitlines()[number - 1].strip()}"
              for (path, number), count in counts.items() if not count]
    return Coverage(len(counts), missed)


def let_gcov_write(tree: Path) -> None:
    """User-mode Linux saves no counts as it is."""
    for file, wrong, right in [
            # The linker script leaves out the destructors that save them.
            ("include/asm/common.lds.S", "\t*(.fini_array)", "\t*(.fini_array.*) *(.fini_array)"),
            # A helper process would run them too, and it has no KASAN shadow.
            ("os-Linux/start_up.c", "\texit(ret);", "\t_exit(ret);")]:
        path = tree / "arch/um" / file
        if wrong in (text := path.read_text()):
            path.unlink()
            path.write_text(text.replace(wrong, right))


def run_suites(tree: Path, *arguments: str) -> Results:
    """The tree must hold the driver. The arguments are kunit.py's."""
    with build_folder("kunit", "building and running KUnit") as build:
        if not (build / "linux").exists():
            say("building User-mode Linux (about 7 minutes, once)")
        let_gcov_write(tree)
        report = build / "results.json"
        for old in [report, *(build / DRIVER).rglob("*.gcda")]:
            old.unlink(missing_ok=True)

        done = subprocess.run(
            [sys.executable, "tools/testing/kunit/kunit.py", "run", f"--build_dir={build}",
             f"--kunitconfig={DRIVER}", f"--kunitconfig={TOP}/tests/kunit-checkers.config",
             "--kernel_args=time-travel=inf-cpu", "--timeout=3000", f"--json={report}",
             f"--make_options=KCFLAGS={KCFLAGS}", QUICK_KERNEL, *arguments],
            cwd=tree, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        if not report.exists():
            saved = save_log("kunit", done.stdout)
            raise Failure(f"kunit.py ran nothing (the log is {saved}):\n{done.stdout[-20000:]}")

        found = dict(statuses(json.loads(report.read_text())))
        if done.returncode and set(found.values()) <= {"PASS"}:
            found["kunit.py"] = "ERROR"
        log = (build / "test.log").read_text(errors="replace")
        return Results(found, done.stdout, KERNEL_WARNING.findall(log), coverage(build, False),
                       coverage(build, True), log)


def run_on_checkout(*arguments: str) -> Results:
    with scratch_tree("kunit-tree") as tree:
        run(TOP / "scripts/export", tree)
        return run_suites(tree, *arguments)


def main() -> int:
    try:
        results = run_on_checkout(*sys.argv[1:])
    except Failure as failure:
        print(failure, file=sys.stderr)
        return 2

    print(results.output, "The full driver:", results.coverage, "The plain driver:",
          results.plain_coverage, *results.kernel_warnings, *results.skipped, sep="\n")
    passed = list(results.statuses.values()).count("PASS")
    failed = len(results.statuses) - passed + len(results.kernel_warnings)
    # A skip in the kernel's log is a failure, even if kunit.py's report does not list it.
    failed = max(failed, len(results.skipped))
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
