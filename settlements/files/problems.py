"""What is wrong with a file, and where."""

import difflib
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from settlements.files import limits
from settlements.kernel.errors import UserError

LINES_SHOWN = 20


@dataclass(frozen=True)
class Problem:
    file: str
    cause: str
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        place = [
            self.file,
            self.sheet and f"sheet {self.sheet}",
            self.row and f"row {self.row}",
            self.column and f"column {self.column}",
        ]
        where = ", ".join(str(part) for part in place if part)
        return f"{where}: {self.cause}" if where else self.cause


class BadFile(UserError):
    """The first problems found, and the count of them all."""

    def __init__(self, problems: Sequence[Problem], total: int = 0) -> None:
        self.problems = list(problems[: limits.PROBLEMS])
        self.total = max(total, len(problems))
        super().__init__(self.problems, self.total)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:LINES_SHOWN]]
        if self.total > len(lines):
            lines.append(f"... and {self.total - len(lines):,} more")
        return "\n".join(lines)


def refusal(file: str, cause: str, sheet: str = "", row: int | None = None, column: str = "") -> BadFile:
    return BadFile([Problem(file, cause, sheet, row, column)])


def quoted(text: str) -> str:
    """A user's value, short and harmless enough to stand in a message."""
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def unknown_name(noun: str, name: str, known: Collection[str]) -> UserError:
    close = difflib.get_close_matches(name.lower(), known, n=1)
    advice = f"Did you mean {close[0]}? " if close else ""
    return UserError(f"There is no {noun} {quoted(name)}. {advice}Choose from: {', '.join(known)}.")
