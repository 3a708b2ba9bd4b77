# SPDX-License-Identifier: GPL-2.0-only
"""Opens what scripts/capture saves. Documentation/man/panel-capture.1 has the format.

It is unpacked into memory, so no name in it is ever used as a path.
"""

import gzip
import io
import tarfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO, Iterator, Mapping, NamedTuple

from .. import text
from ..limits import SIGNALS

FORMATS = ("1",)
FILES = ("manifest", "trace", "status", "edid.hex", "clocks", "drm-state", "machine", "log")
KEYS = ("model", "kernel", "driver", "compatible", "connector")
GZIP = b"\x1f\x8b"
MAX_MEMBERS = 100


class Archive(NamedTuple):
    files: Mapping[str, str]
    manifest: Mapping[str, str]

    @property
    def sources(self) -> dict[str, str]:
        return {signal: self.manifest[signal] for signal in SIGNALS if signal in self.manifest}


def is_archive(start: bytes) -> bool:
    return start.startswith(GZIP) or start[257:262] == b"ustar"


def read_all(file: IO[bytes]) -> bytes:
    data = file.read(text.MAX_TRACE_BYTES + 1)
    text.check_size(len(data), text.MAX_TRACE_BYTES, "the archive")
    return data


def members(data: bytes) -> Iterator[tuple[str, bytes]]:
    if data.startswith(GZIP):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(text.MAX_TRACE_BYTES + 1)
        text.check_size(len(data), text.MAX_TRACE_BYTES, "the unpacked archive")
    if data[257:262] != b"ustar":
        raise ValueError("the file is compressed, but no tar archive; unpack it first")

    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
        for count, member in enumerate(tar):
            path = PurePosixPath(member.name)
            if count == MAX_MEMBERS:
                raise ValueError(f"the archive has too many files, allowed is {MAX_MEMBERS}")
            # Harmless here, but the user may go on to unpack it with tar.
            if (path.is_absolute() or ".." in path.parts or member.issparse()
                    or not (member.isfile() or member.isdir())):
                raise ValueError(f"the archive has {member.name!r}, allowed is plain files "
                                 "inside its folder")
            if path.name in FILES and (file := tar.extractfile(member)):
                yield path.name, file.read()
    if not data.endswith(bytes(2 * tarfile.BLOCKSIZE)):
        raise EOFError("it has no end mark")


def parse(contents: Mapping[str, bytes]) -> Archive:
    files = {}
    for name, data in contents.items():
        try:
            # A log may hold anything.
            data = data.replace(b"\0", b"") if name == "log" else data
            files[name] = text.whole(text.blocks(io.BytesIO(data), data))
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None

    if "manifest" not in files:
        raise ValueError("there is no manifest, so the capture script did not make it")
    fields = (line.partition(":") for line in files["manifest"].splitlines())
    manifest = {key.strip(): " ".join(value.split()) for key, _, value in fields}
    if manifest.get("format") not in FORMATS:
        raise ValueError(f"the format is {manifest.get('format', 'missing')!r}, allowed is "
                         f"{', '.join(FORMATS)}; use the judge that came with that capture script")
    if "end" not in manifest:
        raise ValueError("the manifest is cut off: it has no line 'end'")
    missing = [name for name in FILES if name not in files]
    missing += [f"the manifest's {key}" for key in KEYS if key not in manifest]
    # Without it, an emulator would pass for a real board.
    missing += ["the machine's description"] * (not files.get("machine", "-").strip())
    if missing:
        raise ValueError(f"the archive is cut off: it lacks {', '.join(missing)}")
    return Archive(files, manifest)


def from_file(file: IO[bytes]) -> Archive:
    contents = {}
    try:
        for name, data in members(read_all(file)):
            if name in contents:
                raise ValueError(f"the archive has more than one {name}")
            contents[name] = data
    except (EOFError, gzip.BadGzipFile, tarfile.TarError, zlib.error) as error:
        raise ValueError(f"the archive is cut off or damaged: {error}") from None
    return parse(contents)


def from_folder(folder: Path) -> Archive:
    contents = {}
    for name in FILES:
        if (folder / name).is_file():
            with (folder / name).open("rb") as file:
                contents[name] = read_all(file)
    return parse(contents)
