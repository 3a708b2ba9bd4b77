# SPDX-License-Identifier: GPL-2.0-only
"""The driver's series: cuts the driver into the patches of packaging/upstream/series."""

import json
import re
import shutil
from pathlib import Path
from typing import Iterator, Mapping, NamedTuple

from .cut import cut_code, cut_schema
from .repo import TEXTS, TOP, Identity, Refusal, Repo, output

DRIVER = Path("drivers/gpu/drm/panel/notebook")
BINDING = Path("Documentation/devicetree/bindings/display/panel/auo,b140xw03.yaml")
MANUAL = Path("Documentation/gpu/panel-notebook.rst")
MAINTAINERS = Path("MAINTAINERS")
# The kernel's files that scripts/export changes, by the file that each then refers to.
HOOKS = {DRIVER / "Kconfig": DRIVER.parent / "Kconfig",
         DRIVER / "Makefile": DRIVER.parent / "Makefile", MANUAL: MANUAL.parent / "drivers.rst"}
TITLE = "DRM DRIVER FOR NOTEBOOK PANELS"


class Patch(NamedTuple):
    """See the top of packaging/upstream/series."""
    message: str
    files: list[Path]
    code: str
    tests: str
    schema: str
    texts: list[str]


def series() -> Iterator[Patch]:
    for section in (TEXTS / "series").read_text().split("\nPatch: ")[1:]:
        head, body = section.split("\n\n", 1)

        def values(key: str) -> list[str]:
            return re.findall(rf"^{key}: (.*)", head, re.M)

        patterns = [name if name.startswith("Documentation/") else f"{DRIVER}/{name}"
                    for name in " ".join(values("Files")).split()]
        yield Patch(f"{head.splitlines()[0]}\n\n{body}",
                    [path.relative_to(TOP) for pattern in patterns for path in TOP.glob(pattern)
                     if path.suffix != ".o"],
                    "|".join(values("Code")), "|".join(values("Tests")),
                    "|".join(values("Schema")), values("Text"))


def before(patch: Patch, after: Mapping[Path, str]) -> dict[Path, str]:
    """Our files as they are before a patch, given how they are after it."""
    texts = {path: text for path, text in after.items() if path not in patch.files}
    code = [path for path in texts if path.parent == DRIVER and path.name != ".kunitconfig"]
    for change in patch.texts:
        pattern, _, old = change.partition(" => ")
        if not any(re.search(pattern, texts[path]) for path in code):
            raise Refusal(f"packaging/upstream/series: the driver has no {pattern!r} any more")
        texts |= {path: re.sub(pattern, old, texts[path]) for path in code}

    for path, text in texts.items():
        if path == BINDING and patch.schema:
            texts[path] = cut_schema(text, patch.schema)
        elif path in code and patch.code and path.name != "Makefile":
            texts[path] = cut_code(path.name, text, patch.code)
        elif patch.tests and path.name.endswith(("_test.c", "_datasheets.c")):
            texts[path] = cut_code(f"tests/{path.name}", text, patch.tests)
    return {path: so_far(path, text, set(texts)) for path, text in texts.items()}


def stages(final: Mapping[Path, str]) -> list[tuple[Patch, Mapping[Path, str]]]:
    """Each patch, and our files as it leaves them."""
    found, texts = [], final
    for patch in reversed(list(series())):
        found.append((patch, texts))
        texts = before(patch, texts)
    if texts:
        raise Refusal(f"packaging/upstream/series has no patch for {', '.join(map(str, texts))}")
    return found[::-1]


def so_far(path: Path, text: str, present: set[Path]) -> str:
    """A Makefile or Kconfig, without its lines about files that a later patch adds."""
    def ready(line: str) -> bool:
        if match := re.search(r"-y \+= (\w+)\.o$", line):
            return path.with_name(f"{match[1]}.c") in present
        return "tests/" not in line or DRIVER / "tests/Kconfig" in present

    if path.name not in ("Makefile", "Kconfig"):
        return text
    return "\n".join(filter(ready, text.splitlines())).rstrip() + "\n"


def with_entry(maintainers: str, who: Identity, present: set[Path]) -> str:
    paths = [BINDING, *([MANUAL] if MANUAL in present else []), f"{DRIVER}/"]
    entry = "".join(f"{line}\n" for line in [
        TITLE, f"M:\t{who}", "L:\tdri-devel@lists.freedesktop.org", "S:\tMaintained",
        *(f"F:\t{path}" for path in paths), ""])
    for title in re.finditer(r"(?<=\n\n)DRM .*", maintainers):
        if title[0].upper() > TITLE:
            return maintainers[:title.start()] + entry + maintainers[title.start():]
    raise Refusal("KERNEL_TREE's MAINTAINERS has no DRM entries to go among")


def commit_series(repo: Repo) -> None:
    tree, who = repo.tree, repo.who
    if (tree / DRIVER).exists():
        raise Refusal(f"KERNEL_TREE is {str(tree)!r}, which has {DRIVER} already")
    repo.start([MAINTAINERS, *HOOKS.values()])
    final = repo.folder.with_name("final")
    shutil.copytree(repo.folder, final, ignore=shutil.ignore_patterns(".git"))
    output(TOP / "scripts/export", final, cwd=TOP)

    # YAML wants quotes only where it needs them.
    maintainer = f"{who.name} <{who.email}>"
    if re.search(r"^\W|: | #", maintainer):
        maintainer = json.dumps(maintainer, ensure_ascii=False)
    binding = (final / BINDING).read_text("utf-8")
    (final / BINDING).write_text(re.sub("(?<=maintainers:\n  - ).*", lambda _: maintainer, binding),
                                 "utf-8")

    ours = [BINDING, MANUAL, *(path.relative_to(final) for path in (final / DRIVER).rglob("*")
                               if path.is_file())]
    for patch, texts in stages({path: (final / path).read_text("utf-8") for path in ours}):
        hooks = {hook: (final / hook).read_text("utf-8")
                 for path, hook in HOOKS.items() if path in texts}
        if DRIVER / "Kconfig" in texts:
            hooks[MAINTAINERS] = with_entry((tree / MAINTAINERS).read_text("utf-8"), who,
                                            set(texts))
        repo.commit(patch.message, {**texts, **hooks})
