"""Finding invoice numbers, calls, references and codes in what a payer wrote."""

import re
from collections.abc import Mapping
from datetime import date
from functools import cached_property
from typing import TypeVar

Found = TypeVar("Found")

_RUN = re.compile(r"[^\W_]+")
_WORD = re.compile(r"[^\W_]+(?:[-_.&][^\W_]+)*")
_CALL = re.compile(r"(?<![^\W_])CALL[\W_]{0,2}([0-9]{4})[\W_]{0,2}([0-9]{2})[\W_]{0,2}([0-9]{2})(?![0-9])")
_AMOUNT = re.compile(r"[0-9,]+\.[0-9]{2}")
MOST_PIECES = 5


def squeezed(text: str) -> str:
    """Banks drop punctuation, change the case and break lines, so numbers are compared without those."""
    return "".join(_RUN.findall(text.upper()))


class Mentions:
    def __init__(self, *fields: str) -> None:
        self.fields = [field.upper() for field in fields if field]

    @cached_property
    def words(self) -> list[str]:
        """Each field as a whole, and each of its words. `ACME-Q` is one word, which does not name `ACME`."""
        found = [word for field in self.fields for word in (field, *field.split(), *_WORD.findall(field))]
        return list(dict.fromkeys(found))

    @cached_property
    def numbers(self) -> list[str]:
        """Whatever may be a number: whole words, and neighbouring pieces joined if they have a letter."""
        joined = [one for field in self.fields for one in _joined(_RUN.findall(field)) if not one.isdigit()]
        whole = [
            word if word.isalnum() else squeezed(word) for word in self.words if not _AMOUNT.fullmatch(word)
        ]
        return list(dict.fromkeys(joined + whole))

    def numbered(self, known: Mapping[str, Found]) -> list[Found]:
        """What `known` holds under the squeezed numbers that are mentioned, in their order."""
        return [known[number] for number in self.numbers if number in known]

    def coded(self, known: Mapping[str, Found]) -> list[Found]:
        """A code that could be any word or figure counts only on its own, or after FROM."""
        phrases = [*self.words, *(one for field in self.fields for one in _joined(field.split(), " "))]
        return [
            known[code]
            for code in dict.fromkeys(phrases)
            if code in known and ((len(code) > 2 and not code.isdigit()) or self._stands_out(code))
        ]

    def _stands_out(self, code: str) -> bool:
        return any(re.search(rf"(^|\bFROM:? ){re.escape(code)}$", field) for field in self.fields)

    @cached_property
    def calls(self) -> list[date]:
        """The dates of the collateral calls that are named. One that is no date is `date.min`."""
        return list(dict.fromkeys(_day(*one) for field in self.fields for one in _CALL.findall(field)))


def _joined(pieces: list[str], glue: str = "") -> list[str]:
    joined = []
    for start, run in enumerate(pieces):
        joined.append(run)
        for piece in pieces[start + 1 : start + MOST_PIECES]:
            run += glue + piece
            joined.append(run)
    return joined


def _day(year: str, month: str, day: str) -> date:
    try:
        return date(int(year), int(month), int(day))
    except ValueError:
        return date.min
