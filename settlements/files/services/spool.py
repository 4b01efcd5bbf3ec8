"""An import's tables, between being read and being loaded."""

import copy
import tempfile
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from settlements.files import limits
from settlements.files.table import Table


class Spool:
    """Holds rows in memory up to a limit, and the rest in a private temporary folder."""

    def __init__(self) -> None:
        self._tables: list[tuple[Table, Path | None]] = []
        self._held = 0.0
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def __len__(self) -> int:
        return len(self._tables)

    def add(self, table: Table) -> None:
        size, path = table.frame.estimated_size(), None
        if self._held + size <= limits.PARSED_BYTES:
            self._held += size
        else:
            self._folder = self._folder or tempfile.TemporaryDirectory(prefix="gridsettle-import-")
            path = Path(self._folder.name, f"{len(self)}.arrow")
            table.frame.write_ipc(path, compression="lz4")
            table.frame = pl.DataFrame()
        self._tables.append((table, path))

    def __iter__(self) -> Iterator[Table]:
        """Each table as it was added, whatever was done to it on an earlier pass."""
        for stored, path in self._tables:
            table = copy.copy(stored)
            table.problems = list(stored.problems)
            table.frame = pl.read_ipc(path.read_bytes()) if path else stored.frame.clone()
            yield table

    def close(self) -> None:
        self._tables.clear()
        if self._folder:
            self._folder.cleanup()
