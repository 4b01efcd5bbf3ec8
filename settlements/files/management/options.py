"""Kinds' and reports' own options, as flags of the command line."""

import textwrap
from argparse import SUPPRESS, Action, ArgumentParser
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, pairwise
from typing import Any

from settlements.files.columns import Choice, Column, Date, File, Flag, Month, Style
from settlements.files.layouts import Layout
from settlements.files.parameters import flag

_PREFIX = "own."
_METAVARS = {File: "FILE", Date: "DATE", Month: "MONTH", Flag: "Y|N"}
WIDTH = 100


def add_own_options(parser: ArgumentParser, owners: Mapping[str, Iterable[Column]]) -> dict[str, Action]:
    """One flag for each name, hidden from --help. Whether a kind or report takes it is checked later."""
    actions: dict[str, Action] = {}
    for column in chain.from_iterable(owners.values()):
        if column.name not in actions:
            shape: dict[str, Any] = {"nargs": "?", "const": "true"} if isinstance(column, Flag) else {}
            actions[column.name] = parser.add_argument(
                flag(column.name), dest=_PREFIX + column.name, help=SUPPRESS, **shape
            )
    return actions


def add_name_argument(parser: ArgumentParser, dest: str, narrow_help: Callable[[str], None]) -> None:
    """The argument that names a kind or a report. `narrow_help` gets it before a later --help is read."""

    class Name(Action):
        def __call__(self, parser: ArgumentParser, namespace: Any, name: Any, option: Any = None) -> None:
            setattr(namespace, dest, name)
            narrow_help(name)

    parser.add_argument(dest, metavar=dest.upper(), action=Name)


def show_options(actions: Mapping[str, Action], columns: Iterable[Column]) -> None:
    """Put these of the flags that `add_own_options` made into --help."""
    for column in columns:
        action = actions[column.name]
        action.help = describe(column).replace("%", "%%")
        action.metavar = _METAVARS.get(type(column), column.name.upper())
        if isinstance(column, Choice):
            action.metavar = "|".join(column.spellings)


def describe(column: Column) -> str:
    """Whether it must be given, and its help."""
    if column.required:
        need = "required"
    elif column.default is None or column.default == "":
        need = "optional"
    elif isinstance(column, Flag):
        need = f"default: {'Y' if column.default else 'N'}"
    else:
        need = f"default: {column.default}"
    return f"({need}) {column.help}".strip()


def columns_help(layouts: Sequence[Layout]) -> str:
    """A list of columns for each layout that a kind's files may have."""
    lists = []
    for number, layout in enumerate(layouts):
        lines = [f"{'or ' if number else ''}columns{f' ({layout.name})' if layout.name else ''}:"]
        width = max(len(column.name) for column in layout.columns)
        for column in layout.columns:
            text = describe(column)
            if isinstance(column, Choice):
                text += f" [{', '.join(column.spellings)}]"
            first = f"  {column.name:{width}}  "
            lines += textwrap.wrap(text, WIDTH, initial_indent=first, subsequent_indent=" " * len(first))
        lists.append("\n".join(lines))
    return "\n\n".join(lists)


def let_flags_stand_alone(parser: ArgumentParser, columns: Iterable[Column]) -> None:
    """A flag's Y or N is optional, so argparse would take the file in `--first-posting FILE` for it."""
    flags = {flag(column.name): column for column in columns if isinstance(column, Flag)}
    parse = parser.parse_args

    def with_value(word: str, following: str) -> str:
        if word in flags:
            try:
                flags[word].parse(following, Style())
            except ValueError:
                return f"{word}=true"
        return word

    def parse_args(args: Sequence[str], namespace: Any = None) -> Any:
        return parse([with_value(*pair) for pair in pairwise([*args, ""])], namespace)

    parser.parse_args = parse_args  # type: ignore[method-assign, assignment]


def own_options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {key.removeprefix(_PREFIX): value for key, value in options.items() if key.startswith(_PREFIX)}


def catalogue(title: str, entries: Mapping[str, Iterable[str]]) -> str:
    """A list for the end of --help: each name, with its paragraphs under it."""
    lines = [f"{title}:"]
    for name, paragraphs in entries.items():
        lines.append(f"  {name}")
        for paragraph in paragraphs:
            lines += textwrap.wrap(paragraph, WIDTH, initial_indent=" " * 6, subsequent_indent=" " * 6)
    return "\n".join(lines)
