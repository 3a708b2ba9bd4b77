# SPDX-License-Identifier: GPL-2.0-only
"""The driver's series: the plain driver's files, as "PLAIN=1 scripts/export" puts them in."""

import json
import re
import shutil
from pathlib import Path

from ..datasheets import DATASHEETS
from . import benchmark, generic, letter
from .repo import TEXTS, TOP, Identity, Refusal, Repo, output

DRIVER = Path("drivers/gpu/drm/panel/notebook")
# In the checkout this is the full driver's binding. The series puts the plain one there.
BINDING = Path("Documentation/devicetree/bindings/display/panel/auo,b140xw03.yaml")
PLAIN_BINDING = TEXTS / BINDING.name
MAINTAINERS = Path("MAINTAINERS")
# The kernel's files that scripts/export hooks the driver into.
HOOKS = (DRIVER.parent / "Kconfig", DRIVER.parent / "Makefile")
TITLE = "DRM DRIVER FOR NOTEBOOK PANELS"
SHEETS = list(DATASHEETS.values())
# The series does not touch these, but does their job, so their maintainers have a say.
CONCERNED = (generic.PANEL_EDP, generic.PWM_BL)
# The newest kernel on which the tests have booted the plain driver, with the run-time checkers.
NEWEST_BOOTED = "7.3"


def with_entry(maintainers: str, who: Identity) -> str:
    entry = (f"{TITLE}\nM:\t{who}\nL:\tdri-devel@lists.freedesktop.org\nS:\tMaintained\n"
             f"F:\t{BINDING}\nF:\t{DRIVER}/\n\n")
    for title in re.finditer(r"(?<=\n\n)DRM .*", maintainers):
        if title[0].upper() > TITLE:
            return maintainers[:title.start()] + entry + maintainers[title.start():]
    raise Refusal("KERNEL_TREE's MAINTAINERS has no DRM entries to go among")


def with_maintainer(binding: str, who: Identity) -> str:
    # YAML wants quotes only where it needs them.
    maintainer = f"{who.name} <{who.email}>"
    if re.search(r"^\W|: | #", maintainer):
        maintainer = json.dumps(maintainer, ensure_ascii=False)
    return re.sub("(?<=maintainers:\n  - ).*", lambda _: maintainer, binding)


def without_tests(text: str) -> str:
    """A Kconfig or Makefile must not name tests/ before the patch that adds that folder."""
    return "\n".join(line for line in text.splitlines() if "tests/" not in line).rstrip() + "\n"


def is_source(path: Path) -> bool:
    """A checkout also holds what "make" and editors leave behind."""
    return path.name in ("Kconfig", "Makefile", ".kunitconfig") or (
        path.suffix in (".c", ".h") and not path.name.startswith(".")
        and not path.name.endswith(".mod.c"))


def exported(repo: Repo) -> dict[Path, str]:
    tree = repo.folder.with_name("exported")
    shutil.copytree(repo.folder, tree, ignore=shutil.ignore_patterns(".git"))
    output("env", "PLAIN=1", TOP / "scripts/export", tree, cwd=TOP)
    ours = [path.relative_to(tree) for path in (tree / DRIVER).rglob("*") if is_source(path)]
    return {path: (tree / path).read_text("utf-8") for path in (BINDING, *HOOKS, *ours)}


def commit_series(repo: Repo) -> None:
    def commit(message: str, texts: dict[Path, str]) -> None:
        repo.commit(letter.from_template(f"driver/{message}", letter.facts(SHEETS)), texts)

    if (repo.tree / DRIVER).exists():
        raise Refusal(f"KERNEL_TREE is {str(repo.tree)!r}, which has {DRIVER} already")
    repo.start([MAINTAINERS, *HOOKS])
    files = exported(repo)

    commit("binding", {BINDING: with_maintainer(files.pop(BINDING), repo.who)})

    driver = {path: text for path, text in files.items()
              if path.parent != DRIVER / "tests" and path.name != ".kunitconfig"}
    for path in DRIVER / "Kconfig", DRIVER / "Makefile":
        driver[path] = without_tests(driver[path])
    driver[MAINTAINERS] = with_entry((repo.tree / MAINTAINERS).read_text("utf-8"), repo.who)
    commit("driver", driver)

    commit("tests", files)


def count_lines(pattern: str) -> str:
    return str(sum(path.read_bytes().count(b"\n") for path in (TOP / DRIVER).glob(pattern)
                   if is_source(path)))


def letter_words() -> dict[str, str]:
    gated = [sheet for sheet in SHEETS if sheet.pins.get("video_counts_to_vled")]
    return letter.facts(SHEETS) | {
        "rules": benchmark.rules_table("this driver"), "gated_panels": letter.panel_list(gated),
        "cases": benchmark.cases_table("this driver"), "newest": NEWEST_BOOTED,
        "lines": count_lines("*.[ch]"), "data_lines": count_lines("notebook_panels.[ch]")}
