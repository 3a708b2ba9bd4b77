# SPDX-License-Identifier: GPL-2.0-only
"""Write a series for upstream, against a kernel tree that stays unchanged."""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from . import driver, edid, generic, letter, saved, tags
from .repo import Refusal, Repo, output, submitter

SERIES = ("driver", "generic")
CONCERNED = {"driver": driver.CONCERNED, "generic": generic.CONCERNED}


def check_arguments(args: argparse.Namespace, tree: Path, out: Path) -> None:
    if args.signoff not in ("", "0", "1"):
        raise Refusal(f"SIGNOFF is {args.signoff!r}, allowed is 0 or 1")
    if args.series not in SERIES:
        raise Refusal(f"SERIES is {args.series!r}, allowed is {' or '.join(SERIES)}")
    if not re.fullmatch(r"[1-9][0-9]?", args.reroll):
        raise Refusal(f"REROLL is {args.reroll!r}, allowed is a number from 1 to 99")
    if args.edid and args.series != "generic":
        raise Refusal(f"EDID is {args.edid!r}, which is allowed only with SERIES=generic")
    for path in ("MAINTAINERS", "scripts/get_maintainer.pl", *map(str, CONCERNED[args.series])):
        if not args.tree or not (tree / path).is_file():
            raise Refusal(f"KERNEL_TREE is {args.tree!r}, allowed is a kernel's source with {path}")
    if out.is_relative_to(tree):
        raise Refusal(f"OUT is {str(out)!r}, allowed is a folder outside KERNEL_TREE")
    if any(out.glob("*.patch")):
        raise Refusal(f"OUT is {str(out)!r}, which has patches that you may have edited. "
                      "Remove them, or choose another folder.")


def write_series(args: argparse.Namespace, tree: Path, out: Path) -> list[Path]:
    who = submitter(tree)
    hardware = args.hardware and saved.read_paragraph("HARDWARE", args.hardware)
    trailers = [] if args.assisted_by in ("", "0") else [tags.assisted_by(tree, args.assisted_by)]
    if args.signoff == "1":
        trailers.append(f"Signed-off-by: {who.name} <{who.email}>")

    with tempfile.TemporaryDirectory() as folder:
        repo = Repo(tree, Path(folder, "repo"), who, trailers)
        if args.series == "generic":
            generic.commit_series(repo, edid.read(args.edid) if args.edid else None)
            words = generic.letter_words()
        else:
            driver.commit_series(repo)
            words = driver.letter_words()
        version = int(args.reroll)
        patches = repo.format_patches(version)
        letter.fill(patches[0], letter.text(args.series, words, hardware, version), tree)
        out.mkdir(parents=True, exist_ok=True)
        return [Path(shutil.copy(patch, out)) for patch in patches]


def maintainers(tree: Path, *arguments: object) -> list[str]:
    return output("perl", "scripts/get_maintainer.pl", "--nogit", "--nogit-fallback",
                  "--norolestats", *arguments, cwd=tree).splitlines()


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.patches", description=__doc__)
    for option in ("--series", "--signoff", "--assisted-by", "--edid", "--hardware", "--reroll"):
        parser.add_argument(option, default="")
    parser.add_argument("tree")
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    args.series, args.reroll = args.series or "driver", args.reroll or "1"
    tree, out = Path(args.tree).expanduser().resolve(), args.out.expanduser().resolve()
    try:
        check_arguments(args, tree, out)
        patches = write_series(args, tree, out)
        owners = maintainers(tree, *patches[1:])
        others = maintainers(tree, "--nokeywords", "-f", *CONCERNED[args.series])
    except subprocess.CalledProcessError as error:
        print(f"patches: {error}\n{error.stderr}", file=sys.stderr)
        return 1
    except (Refusal, OSError) as error:
        print(f"patches: {error}", file=sys.stderr)
        return 1

    recipients = [*dict.fromkeys(owners + others)]
    options = [f"--{'to' if '<' in address and address in owners else 'cc'}={address}"
               for address in recipients]
    print(*patches, "\nRecipients:", *recipients, "", sep="\n")
    if args.signoff != "1":
        print("There is no Signed-off-by. Run again with SIGNOFF=1 when you can give yours.")
    if args.assisted_by in ("", "0") and (tree / tags.RULES).is_file():
        print(f"There is no Assisted-by, which {tags.RULES} asks for. ASSISTED_BY=1 adds it.")
    print("Fill in each SUBMITTER place in the cover letter. Nothing has been sent; to send:\n"
          f"git send-email {shlex.join(options)} {shlex.quote(str(out))}/*.patch", flush=True)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BrokenPipeError:
        # The reader has seen enough, and the patches are written. Python flushes again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
