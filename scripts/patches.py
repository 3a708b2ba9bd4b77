# SPDX-License-Identifier: GPL-2.0-only
"""Write the series for upstream, against a kernel tree that stays unchanged."""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from string import Template
from typing import Iterator, NamedTuple

TOP = Path(__file__).resolve().parent.parent
TEXTS = TOP / "packaging/upstream"
DRIVER = Path("drivers/gpu/drm/panel/notebook")
BINDING = Path("Documentation/devicetree/bindings/display/panel/auo,b140xw03.yaml")
MANUAL = Path("Documentation/gpu/panel-notebook.rst")
MAINTAINERS = Path("MAINTAINERS")
# The kernel's files that scripts/export changes, by the file that each then refers to.
HOOKS = {DRIVER / "Kconfig": DRIVER.parent / "Kconfig",
         DRIVER / "Makefile": DRIVER.parent / "Makefile", MANUAL: MANUAL.parent / "drivers.rst"}
TITLE = "DRM DRIVER FOR NOTEBOOK PANELS"


class Refusal(Exception):
    pass


class Identity(NamedTuple):
    name: str
    email: str

    def __str__(self) -> str:
        plain = re.fullmatch(r"[\w \-]+", self.name, re.ASCII)
        return f"{self.name if plain else json.dumps(self.name, ensure_ascii=False)} <{self.email}>"


class Patch(NamedTuple):
    message: str
    files: list[Path]


def output(*command: object, cwd: Path) -> str:
    return subprocess.run(list(map(str, command)), cwd=cwd, check=True, capture_output=True,
                          encoding="utf-8").stdout


def submitter(tree: Path) -> Identity:
    for folder in (tree, TOP):
        try:
            ident = output("git", "-c", "user.useConfigOnly=true", "var", "GIT_AUTHOR_IDENT",
                           cwd=folder)
        except subprocess.CalledProcessError:
            continue
        if match := re.match(r"(.+) <(.+@.+)>", ident):
            return Identity(match[1], match[2])
    raise Refusal("git does not know who you are, and the series needs an author. Run:\n"
                  '  git config --global user.name "Your Name"\n'
                  "  git config --global user.email you@example.org")


def series() -> Iterator[Patch]:
    for section in (TEXTS / "series").read_text().split("\nPatch: ")[1:]:
        head, body = section.split("\n\n", 1)
        subject, *lists = head.split("\nFiles: ")
        patterns = [name if name.startswith("Documentation/") else f"{DRIVER}/{name}"
                    for name in " ".join(lists).split()]
        yield Patch(f"{subject}\n\n{body}",
                    [path.relative_to(TOP) for pattern in patterns for path in TOP.glob(pattern)
                     if path.suffix != ".o"])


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


def commit_series(tree: Path, repo: Path, who: Identity, signoff: bool) -> None:
    """In a repository that holds only the files that the series touches."""
    final = repo.with_name("final")
    for folder in (repo, final):
        for path in [MAINTAINERS, *HOOKS.values()]:
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(tree / path, folder / path)
    output(TOP / "scripts/export", final, cwd=TOP)

    # YAML wants quotes only where it needs them.
    maintainer = f"{who.name} <{who.email}>"
    if re.search(r"^\W|: | #", maintainer):
        maintainer = json.dumps(maintainer, ensure_ascii=False)
    binding = (final / BINDING).read_text("utf-8")
    (final / BINDING).write_text(re.sub("(?<=maintainers:\n  - ).*", lambda _: maintainer, binding),
                                 "utf-8")

    def commit(message: str) -> None:
        output("git", "add", "-Af", cwd=repo)
        output("git", "commit", *["--signoff"] * signoff, "-m", message, cwd=repo)

    output("git", "init", cwd=repo)
    commit("base")
    output("git", "tag", "base", cwd=repo)
    present: set[Path] = set()
    for patch in series():
        present |= set(patch.files)
        texts = {path: so_far(path, (final / path).read_text("utf-8"), present) for path in present}
        texts |= {hook: (final / hook).read_text("utf-8")
                  for path, hook in HOOKS.items() if path in present}
        if DRIVER / "Kconfig" in present:
            texts[MAINTAINERS] = with_entry((tree / MAINTAINERS).read_text("utf-8"), who, present)
        for path, text in texts.items():
            (repo / path).parent.mkdir(parents=True, exist_ok=True)
            (repo / path).write_text(text, "utf-8")
        commit(patch.message)

    sources = {path.relative_to(final) for path in (final / DRIVER).rglob("*") if path.is_file()}
    if forgotten := sorted(map(str, sources - present)):
        raise Refusal(f"packaging/upstream/series has no patch for {', '.join(forgotten)}")


def fill_cover_letter(letter: Path, tree: Path) -> None:
    rows = [line for line in (TOP / "Documentation/benchmark.md").read_text().splitlines()
            if line.startswith("|")]
    table = "\n".join(row.strip("| ").replace(" | ", " ") for row in rows)
    text = Template((TEXTS / "cover-letter").read_text()).substitute(benchmark=table)
    subject, blurb = text.strip().split("\n\n", 1)
    filled = letter.read_text("utf-8").replace("*** SUBJECT HERE ***", subject, 1)
    filled = filled.replace("*** BLURB HERE ***", blurb, 1)
    if (tree / ".git").exists():
        with suppress(subprocess.CalledProcessError):
            filled += f"base-commit: {output('git', 'rev-parse', 'HEAD', cwd=tree)}"
    letter.write_text(filled, "utf-8")


def write_series(tree: Path, out: Path, who: Identity, signoff: bool) -> list[Path]:
    # The submitter's hooks, signing and format settings are not for the scratch repository.
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        del os.environ[name]
    os.environ.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CONFIG_NOSYSTEM="1",
                      GIT_AUTHOR_NAME=who.name, GIT_AUTHOR_EMAIL=who.email,
                      GIT_COMMITTER_NAME=who.name, GIT_COMMITTER_EMAIL=who.email)
    with tempfile.TemporaryDirectory() as folder:
        repo = Path(folder, "repo")
        commit_series(tree, repo, who, signoff)
        names = output("git", "format-patch", "--cover-letter", "--no-signature", "base", cwd=repo)
        fill_cover_letter(repo / names.split()[0], tree)
        out.mkdir(parents=True, exist_ok=True)
        return [Path(shutil.copy(repo / name, out)) for name in names.split()]


def check_folders(tree_name: str, out: Path) -> Path:
    tree = Path(tree_name).expanduser().resolve()
    for path in [MAINTAINERS, *HOOKS.values(), Path("scripts/get_maintainer.pl")]:
        if not tree_name or not (tree / path).is_file():
            raise Refusal(f"KERNEL_TREE is {tree_name!r}, allowed is a kernel's source with {path}")
    if (tree / DRIVER).exists():
        raise Refusal(f"KERNEL_TREE is {tree_name!r}, which has {DRIVER} already")
    if out.is_relative_to(tree):
        raise Refusal(f"OUT is {str(out)!r}, allowed is a folder outside KERNEL_TREE")
    if any(out.glob("*.patch")):
        raise Refusal(f"OUT is {str(out)!r}, which has patches that you may have edited. "
                      "Remove them, or choose another folder.")
    return tree


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--signoff", default="")
    parser.add_argument("tree")
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    out = args.out.expanduser().resolve()
    try:
        if args.signoff not in ("", "0", "1"):
            raise Refusal(f"SIGNOFF is {args.signoff!r}, allowed is 0 or 1")
        tree = check_folders(args.tree, out)
        patches = write_series(tree, out, submitter(tree), args.signoff == "1")
        recipients = output("perl", "scripts/get_maintainer.pl", "--nogit", "--nogit-fallback",
                            "--norolestats", *patches[1:], cwd=tree).splitlines()
    except subprocess.CalledProcessError as error:
        print(f"patches: {error}\n{error.stderr}", file=sys.stderr)
        return 1
    except (Refusal, OSError) as error:
        print(f"patches: {error}", file=sys.stderr)
        return 1

    options = [f"--{'to' if '<' in address else 'cc'}={address}" for address in recipients]
    print(*patches, "\nRecipients:", *recipients, sep="\n")
    if args.signoff != "1":
        print("\nThere is no Signed-off-by. Run again with SIGNOFF=1 when you can give yours.")
    print("\nFill in the cover letter's two SUBMITTER places. Nothing has been sent; to send:\n"
          f"git send-email {shlex.join(options)} {shlex.quote(str(out))}/*.patch")
    return 0


if __name__ == "__main__":
    sys.exit(main())
