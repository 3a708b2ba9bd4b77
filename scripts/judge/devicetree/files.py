# SPDX-License-Identifier: GPL-2.0-only
"""Reads a blob or a folder such as /sys/firmware/devicetree/base, and writes a blob."""

import struct
import sys
from pathlib import Path
from typing import Any, Optional

from ..text import MIB, check_size
from .tree import Node

MAGIC = bytes.fromhex("d00dfeed")
HEADER_BYTES = 40
# The most that a node's or a property's tags and padding take.
ENTRY_BYTES = 16
BOOT_CPU = slice(28, 32)
MAX_BYTES = 16 * MIB
# The kernel reads no deeper.
MAX_DEPTH = 64
SOURCES = (".dts", ".dtsi", ".dtso")
LABELS = "__symbols__"


def is_devicetree(path: Path) -> bool:
    if path.is_dir():
        return (path / "compatible").is_file() or (path / "#address-cells").is_file()
    if path.suffix.lower() in (".dtb", ".dtbo", *SOURCES):
        return True
    # A look into a pipe would take its start away.
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(MAGIC)) == MAGIC


def contents(path: Path) -> bytes:
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    check_size(len(data), MAX_BYTES, "the file")
    return data


def check_depth(depth: int) -> None:
    if depth >= MAX_DEPTH:
        raise ValueError(f"its nodes are nested too deeply, allowed is {MAX_DEPTH} levels")


def from_folder(folder: Path, parent: Optional[Node] = None, depth: int = 0) -> Node:
    check_depth(depth)
    node = Node(folder.name if parent else "", parent)
    for path in sorted(folder.iterdir()):
        # Only root may read the properties that hold secrets.
        if path.is_file() and not path.name.startswith("security-"):
            node.properties[path.name] = contents(path)
        elif path.is_dir() and not path.is_symlink():
            node.children[path.name] = from_folder(path, node, depth + 1)
    node.symbols = node.children.pop(LABELS, None)
    return node


def check_header(blob: bytes) -> None:
    """libfdt believes the header's size, and would read past the end of a file that is cut off."""
    if not blob.startswith(MAGIC):
        raise ValueError("it is no compiled devicetree, as it does not start with d00dfeed; "
                         "compile a source with dtc, and unpack a compressed file")
    size = max(int.from_bytes(blob[4:8], "big"), HEADER_BYTES)
    if len(blob) < size:
        raise ValueError(f"the devicetree is cut off: it has {len(blob)} of its {size} bytes")


def check_property(blob: bytes, fdt: Any, offset: int, node: Node) -> None:
    """libfdt's Python binding crashes on a wild length, and on a name that it cannot decode."""
    _, length, name_at = struct.unpack_from(">3I", blob, fdt.off_dt_struct() + offset)
    start = fdt.off_dt_strings()
    end = blob.find(b"\0", start + name_at, start + fdt.size_dt_strings())
    if length > len(blob) or end < 0 or not blob[start + name_at:end].isascii():
        raise ValueError(f"the devicetree is corrupt: a property of {node.path} has a wrong "
                         "length, or no name in ASCII")


def from_blob(blob: bytes) -> Node:
    check_header(blob)
    try:
        import libfdt
    except ImportError:
        raise ValueError(f"a compiled devicetree needs libfdt, which {sys.executable} lacks; "
                         "install python3-libfdt, and use /usr/bin/python3") from None

    def node_at(fdt: Any, offset: int, parent: Optional[Node], depth: int) -> Node:
        check_depth(depth)
        node = Node(fdt.get_name(offset), parent)
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            check_property(blob, fdt, at, node)
            found = fdt.get_property_by_offset(at)
            node.properties[found.name] = bytes(found)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            node.children[fdt.get_name(at)] = node_at(fdt, at, node, depth + 1)
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)
        node.symbols = node.children.pop(LABELS, None)
        return node

    try:
        return node_at(libfdt.FdtRo(blob), 0, None, 0)
    except (libfdt.FdtException, struct.error) as error:
        raise ValueError(f"the devicetree is corrupt: {error}") from None


def as_blob(root: Node, original: bytes) -> bytes:
    """With the reserved memory and the boot CPU of the blob that the tree was read from."""
    import libfdt

    def add(node: Node) -> None:
        with writer.add_node(node.name):
            for name, value in node.properties.items():
                writer.property(name, value)
            for child in filter(None, [*node.children.values(), node.symbols]):
                add(child)

    # The writer does not always grow by itself. The original's size covers what is no node.
    size = sum(len(name.encode()) + len(value) + ENTRY_BYTES for node in root.walk()
               for name, value in [(node.name, b""), *node.properties.items()])
    old, writer = libfdt.FdtRo(original), libfdt.FdtSw(len(original) + size)
    for at in range(old.num_mem_rsv()):
        writer.add_reservemap_entry(*old.get_mem_rsv(at)[-2:])
    writer.finish_reservemap()
    add(root)
    new = writer.as_fdt()
    new.pack()
    blob = new.as_bytearray()
    blob[BOOT_CPU] = original[BOOT_CPU]
    return bytes(blob)


def read(path: Path) -> Node:
    return from_folder(path) if path.is_dir() else from_blob(contents(path))
