# SPDX-License-Identifier: GPL-2.0-only
"""Compiles what the judge writes for mainline's boards, and compares it with the judge's own tree.

A board gets the fragment after its own source. One that has an overlay has no single source, so
it is decompiled. Run as a module, it does this for every panel that has no marked place.
"""

import sys
import tempfile
from pathlib import Path

from scripts.judge.devicetree import fragment
from scripts.judge.devicetree.move import Move
from tests.cache import fetch, run
from tests.emulator import devicetree, mainline, moves
from tests.emulator.devicetree import Node


def unlike(ours: Node, theirs: Node) -> list[str]:
    """The nodes and properties that differ. Phandles may, if they name the same node."""
    def same(one: Node, other: Node, name: str) -> bool:
        return len(one.properties[name]) == len(other.properties[name]) and all(
            a == b or (x := one.with_phandle(a)) and (y := other.with_phandle(b))
            and x.path == y.path for a, b in zip(one.cells(name), other.cells(name)))

    found = sorted(({*ours.children} ^ {*theirs.children})
                   | ({*ours.properties} ^ {*theirs.properties}) - {"phandle"})
    found += (name for name in ours.properties if theirs.has(name) and not same(ours, theirs, name))
    return [f"{ours.path}: {name}" for name in found] + [
        each for name, child in ours.children.items() if name in theirs.children
        for each in unlike(child, theirs.children[name])]


def decompiled(dtb: Path) -> str:
    """With its labels. The bytes are spelled out, as an older dtc garbles some lists of strings."""
    root = devicetree.read(dtb)
    labels = [(name, root.symbols.strings(name)[0]) for name in root.symbols.properties
              ] if root.symbols else []

    def body(node: Node) -> str:
        return "{" + "".join(f"{name} = [{value.hex()}];" for name, value in node.properties.items()
                             ) + "".join(f"{name} {body(child)}"
                                         for name, child in node.children.items()) + "};\n"
    return f"/dts-v1/; / {body(root)}" + "".join(f"{name}: &{{{path}}} {{ }};\n"
                                                 for name, path in labels)


def differences(board: str, moved: Move, folder: Path) -> list[str]:
    tree, dtb = fetch("newest"), folder / "moved.dtb"
    dtc = mainline.boards() / "parts/scripts/dtc/dtc"
    text = fragment.source(moved.editor, board)
    if "+" in board:
        run(dtc, "-qq", "-O", "dtb", "-o", dtb,
            input=decompiled(mainline.boards() / f"{board}.dtb") + text)
    else:
        [source] = tree.glob(f"arch/*/boot/dts/**/{board}.dts")
        devicetree.compile_source(tree, source, dtb, text, dtc)
    return unlike(moved.editor.root, devicetree.read(dtb))


def main() -> int:
    moved = [each for each in moves.move_each(mainline.panels()) if not each[1].editor.marks]
    with tempfile.TemporaryDirectory() as folder:
        wrong = [f"{board}: {each}" for board, move in moved
                 for each in differences(board, move, Path(folder))]
    print(*wrong, f"{len(moved)} fragments compiled, {len(wrong)} differences", sep="\n")
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main())
