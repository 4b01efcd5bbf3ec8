"""The options of imports and reports, which are typed like columns."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import polars as pl

from settlements.files.columns import Column, File, Style
from settlements.files.problems import quoted, unknown_name  # noqa: F401 (released here)
from settlements.files.reading import values
from settlements.files.reading.reader import read_tables
from settlements.files.sources import AnyFile, load
from settlements.files.table import Table
from settlements.kernel.errors import UserError


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def parse_parameters(
    owner: str, declared: Sequence[Column], given: Mapping[str, Any], warn: Callable[[str], None]
) -> dict[str, Any]:
    """A value, or None, for each declared parameter. They may be given as text or already typed."""
    given = {name: value for name, value in given.items() if value not in (None, "")}
    if unknown := sorted(set(given) - {column.name for column in declared}):
        raise UserError(f"{owner} takes no option {flag(unknown[0])}.")
    parsed = {}
    for column in declared:
        if column.name not in given:
            if column.required:
                raise UserError(f"{owner} needs {flag(column.name)}.")
            parsed[column.name] = values.default_of(column)
        elif isinstance(column, File):
            parsed[column.name] = _table(column, given[column.name], warn)
        else:
            parsed[column.name] = _value(column, str(given[column.name]).strip())
    return parsed


def _value(column: Column, text: str) -> Any:
    readable = text.encode(errors="replace").decode()
    typed, causes = values.convert(pl.Series([readable]), column, Style())
    if causes:
        raise UserError(f"{flag(column.name)}: {quoted(readable)} {causes[readable]}.")
    return typed.item()


def _table(column: File, file: AnyFile, warn: Callable[[str], None]) -> Table:
    first, *others = read_tables(load(file), [column.layout], warn)
    first.frame = pl.concat([first.frame, *(table.frame for table in others)])
    return first
