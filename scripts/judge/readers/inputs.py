# SPDX-License-Identifier: GPL-2.0-only
"""Opens what an instrument saved, and finds the signals among its channels."""

from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Iterator, Mapping, NamedTuple, Optional, Sequence, Union

from ...datasheets import Datasheet
from .. import text
from ..limits import HPD, RAILS, SIGNALS, VIDEO
from ..recording import LOGIC_ANALYSER, NO_INSTRUMENT, Recording
from . import analyser, archive, csvfile, names, trace, vcd
from .analyser import Reading
from .table import Table

ARCHIVE, TRACE, VCD, CSV = "an archive", "a kernel trace", "VCD", "CSV"


class Source(NamedTuple):
    """A file, or a folder with a file for each channel, and the flags that go with it."""
    path: Path
    flags: Mapping[str, str]


class Opened(NamedTuple):
    kind: str
    file: IO[bytes]
    blocks: Iterator[str]


class FileError(ValueError):
    """It begins with the file's name."""


@contextmanager
def blame(path: Path) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except ValueError as error:
        raise FileError(f"{path}: {error}") from None


@contextmanager
def opened(source: Source) -> Iterator[Opened]:
    with blame(source.path), text.open_bytes(source.path) as file:
        start = file.peek()
        if archive.is_archive(start):
            yield Opened(ARCHIVE, file, iter(()))
            return
        if start.startswith(b"PK\3\4"):
            raise ValueError("it is a zip file, such as a sigrok session; export it as VCD or CSV")
        text.check_size(source.path.stat().st_size, text.MAX_FILE_BYTES, "the file")
        blocks = text.blocks(file, start)
        first = next(blocks, "")
        if not first.strip():
            raise ValueError("the file is empty")
        is_trace = ("# tracer:" in first or trace.EVENT.search(first)
                    or trace.SOURCE.fullmatch(source.flags.get(VIDEO, "")))
        kind = VCD if vcd.HEADER.search(first) else TRACE if is_trace else CSV
        yield Opened(kind, file, chain([first], blocks))


def channel_files(folder: Path) -> list[Path]:
    """The folder's CSV files. An archive's folder has none."""
    if (folder / "manifest").exists():
        return []
    return sorted(path for path in folder.iterdir()
                  if path.suffix.lower() == ".csv" and not path.name.startswith("."))


class Reader:
    def __init__(self, sheet: Datasheet, time_unit: Optional[str], rate: Optional[float]) -> None:
        self.sheet, self.time_unit, self.rate = sheet, time_unit, rate
        self.signals = [signal for signal in SIGNALS if signal != HPD or sheet.edp]

    def assign(self, flags: Mapping[str, str], known: Sequence[str]) -> dict[str, str]:
        found = names.assign(flags, known)
        if not found:
            raise names.unnamed([s for s in self.signals if s not in flags] or self.signals, known)
        return found

    def table(self, source: Source, blocks: Iterator[str]) -> Table:
        return Table(blocks, [*filter(None, source.flags.values())], source.path.stem)

    def read(self, source: Source, file: Opened, alone: bool) -> Union[Reading, Recording]:
        """A logic analyser's channels, or a capture of voltages."""
        if file.kind not in (VCD, CSV):
            raise ValueError(f"it is {file.kind}, which is judged alone; only VCD and CSV files "
                             "add up")
        if file.kind == VCD:
            dump = vcd.Dump(file.blocks)
            found = self.assign(source.flags, dump.names)
            if alone:
                self.check_whole(source, found, dump.names)
                found = names.only_listed(source.flags, found)
            return analyser.read(partial(vcd.read, dump), found, self.sheet,
                                 NO_INSTRUMENT if dump.is_ours else LOGIC_ANALYSER)

        table = self.table(source, file.blocks)
        found = self.assign(source.flags, table.names)
        if len(table.channels) == 1 < len(found):
            raise ValueError(f"its only channel is {table.channels[0]!r}. If the scope saved a "
                             "file for each channel, put them in a folder and name that")
        if table.has_volts(table.columns(found).values()):
            return self.voltages(source.path, [(source.path, table)], found)
        try:
            reading = analyser.read(
                partial(csvfile.read, table, unit=self.time_unit, rate=self.rate),
                names.only_listed(source.flags, found) if alone else found, self.sheet,
                LOGIC_ANALYSER)
        except csvfile.Voltages:
            if not source.path.is_file():
                raise
            table = self.table(source, text.blocks_of(source.path))
            return self.voltages(source.path, [(source.path, table)], found)
        if alone:
            self.check_whole(source, found, table.channels)
        return reading

    def check_whole(self, source: Source, found: Mapping[str, str], known: Sequence[str]) -> None:
        """Asks for the missing flags, because a signal left out would count as hard-wired."""
        missing = [s for s in self.signals if s not in found and s not in source.flags]
        if VIDEO not in found or (not source.flags and set(missing) - {HPD}
                                  and len(set(known)) > len(found)):
            raise names.unnamed(missing or [VIDEO], known)

    def read_folder(self, source: Source) -> Recording:
        tables = []
        for path in channel_files(source.path):
            with blame(path):
                table = self.table(Source(path, source.flags), text.blocks_of(path))
                if len(table.channels) != 1:
                    raise ValueError(f"it has {len(table.channels)} channels, and a folder is one "
                                     "acquisition with a file for each; name the files instead")
            tables.append((path, table))
        with blame(source.path):
            if not tables:
                raise ValueError("it has no CSV file; an archive's folder is judged alone")
            known = [name for _, table in tables for name in table.names]
            return self.voltages(source.path, tables, self.assign(source.flags, known))

    def voltages(self, path: Path, tables: Sequence[tuple[Path, Table]],
                 found: dict[str, str]) -> Recording:
        try:
            from . import samples, scope
        except ImportError as error:
            raise ValueError(f"it holds voltages, which need NumPy 1.21 or newer ({error}): "
                             "sudo apt install python3-numpy") from None

        owners = [(name, table) for _, table in tables for name in table.names]
        known, table_of = [name for name, _ in owners], {}
        for signal, name in found.items():
            matches = names.find(name, known)[0]
            if len(tables) > 1 and len(matches) != 1:
                raise (ValueError(f"{signal}: {len(matches)} files have the channel {name!r}; a "
                                  "folder holds one acquisition")
                       if matches else names.not_found(signal, name, known))
            table_of[signal] = owners[matches[0]][1] if matches else tables[0][1]

        merged, unused, shown = None, [], dict(found)
        for part, table in tables:
            with blame(part):
                columns = table.columns({s: found[s] for s in found if table_of[s] is table})
                taken = [column.at for column in columns.values()]
                shown |= {signal: names.INVERTED * column.inverted + table.header.names[column.at]
                          for signal, column in columns.items()}
                for rail in set(RAILS) & set(columns):
                    if taken.count(columns[rail].at) > 1:
                        raise ValueError(f"{rail}: the channel {found[rail]!r} is another signal's "
                                         "too. Put each file's flags after its name")
                unused += [name for name, at, _ in table.places[:len(table.channels)]
                           if at not in taken]
                if columns:
                    merged = scope.joined(merged, samples.read(table, columns, self.time_unit,
                                                               self.rate))
        assert merged
        if unused:
            merged.notes.append(f"no signal is on {names.quoted(unused)}")
        return scope.capture_of(merged, str(path), instrument(tables[0][1]), shown, self.sheet)


def instrument(table: Table) -> str:
    """A logic analyser's analogue export is bare, and a scope's has units or settings."""
    model = table.header.setting("model(?: number)?", r"\w[^\t\n]{0,30}")
    if model or table.header.setting("record length") or any(
            table.header.units[at] for _, at, _ in table.places):
        return "an oscilloscope" + f" ({model})" * bool(model)
    return "an instrument with analogue inputs"
