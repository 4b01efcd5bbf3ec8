"""Typed columns. They declare what an import reads, what a report shows, and the options of both."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from settlements.files.spellings import dates, numbers
from settlements.files.spellings.numbers import COMMA, POINT
from settlements.kernel.months import month_label
from settlements.kernel.text import one_line

_UNIT = re.compile(r"[(\[]\s*(\$|usd|%|mwh?|\$/mwh?|optional)\s*[)\]]\s*$", re.IGNORECASE)


def fold(text: str) -> str:
    """A header or a choice without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", text.casefold())


@dataclass(frozen=True)
class Style:
    """How a file writes its values, as far as it shows or the user has said."""

    decimal: str | None = None
    order: str | None = None
    commas_split: bool = True  # it is comma-separated or has one column, which suggests a decimal point
    workbook: bool = False


@dataclass(eq=False)
class Column:
    name: str
    _: KW_ONLY
    aliases: Sequence[str] = ()
    optional: bool = False
    may_be_empty: bool = False  # its header is needed, and the kind judges an empty cell
    default: Any = None
    help: str = ""

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None

    def parse(self, text: str, style: Style) -> Any:
        """The value of a trimmed, filled cell; or ValueError with the rest of a sentence about it."""
        return text

    def plain(self, style: Style) -> str | None:
        """A pattern for the cells that a bare cast reads just as `parse` does."""
        return None

    def show(self, value: Any) -> Any:
        """The value as a report gives it."""
        return value


@dataclass(eq=False, kw_only=True)
class Text(Column):
    max_length: int = 200

    def parse(self, text: str, style: Style) -> str:
        text = unicodedata.normalize("NFC", text)
        if len(text) > self.max_length:
            raise ValueError(f"is longer than {self.max_length} characters")
        return one_line(re.sub(r"[\u00a0\u202f]", " ", text))

    def plain(self, style: Style) -> str:
        return f"^[ -~]{{1,{self.max_length}}}$"


@dataclass(eq=False, kw_only=True)
class Code(Text):
    """A name or number that identifies something."""

    max_length: int = 64

    def parse(self, text: str, style: Style) -> str:
        if re.fullmatch(r"\d+\.0", text):  # a column of numbers that has been through pandas
            text = text[:-2]
        elif re.fullmatch(r"\d(?:[.,]\d+)?[eE]\+\d+", text):
            raise ValueError("has lost digits in a spreadsheet; save the column as text")
        elif re.fullmatch(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|#+)", text):
            raise ValueError("is a spreadsheet's error, not a value")
        elif not fold(text):
            raise ValueError("has no letter or digit, so it cannot be a code")
        return super().parse(text, style)

    def plain(self, style: Style) -> str:
        return f"^[A-Za-z0-9][A-Za-z0-9_ :/-]{{0,{self.max_length - 1}}}$"


@dataclass(eq=False, kw_only=True)
class Numeric(Column):
    minimum: Decimal | float | None = None
    maximum: Decimal | float | None = None

    def bare(self, text: str) -> str:
        return text

    def number(self, text: str, style: Style) -> Decimal:
        found = numbers.readings(self.bare(text))
        if not found:
            raise ValueError("is not a number")
        if len(found) == 2 and found[POINT] != found[COMMA]:
            return found[self._mark_for(text, found, style)]
        stored_as_number = style.workbook and POINT in found and COMMA not in text
        if style.decimal and style.decimal not in found and not stored_as_number:
            mark = "point" if style.decimal == POINT else "comma"
            raise ValueError(f"does not fit the decimal {mark} that the column is written with")
        return next(iter(found.values()))

    def _mark_for(self, text: str, found: dict[str, Decimal], style: Style) -> str:
        # A workbook may hold true numbers beside text, so its 1.234 is never taken for a thousand.
        if style.decimal and not (style.workbook and style.decimal == COMMA and POINT in text):
            return style.decimal
        usual = style.commas_split and (POINT in text or self.has_no_thousandths)
        if style.decimal is None and (usual or "$" in text[:2]):
            return POINT
        raise ValueError(
            f"could be {found[POINT]:f} or {found[COMMA]:f}; choose with --decimal point or --decimal comma"
        )

    @property
    def has_no_thousandths(self) -> bool:
        return False

    def out_of_range(self) -> str:
        if self.minimum is not None and self.maximum is not None:
            return f"is not between {self.minimum} and {self.maximum}"
        return f"is below {self.minimum}" if self.maximum is None else f"is above {self.maximum}"

    def _plain(self, style: Style, digits: int, places: int) -> str:
        whole = f"^-?[0-9]{{1,{digits}}}"
        mark = style.decimal or (POINT if style.commas_split else None)
        return f"{whole}([{mark}][0-9]{{1,{places}}})?$" if mark and places else f"{whole}$"


@dataclass(eq=False, kw_only=True)
class Number(Numeric):
    """An exact decimal. More decimals than `places` are an error, never a silent rounding."""

    places: int = 6
    digits: int = 15  # before the point

    def parse(self, text: str, style: Style) -> Any:
        value = self.number(text, style)
        if value and value.adjusted() >= self.digits:
            raise ValueError("is too large")
        if (
            "e" in text.lower()
            and value.adjusted() >= 11
            and len(value.as_tuple().digits) <= value.adjusted()
        ):
            raise ValueError("may have lost digits in a spreadsheet; write it out in full")
        if (exact := numbers.to_places(value, self.places)) is None:
            raise ValueError(f"has more than {self.places} decimals" if self.places else "is not whole")
        return exact

    @property
    def has_no_thousandths(self) -> bool:
        return self.places < 3

    def plain(self, style: Style) -> str:
        return self._plain(style, self.digits, self.places)

    def show(self, value: Any) -> Any:
        return _rounded(value, self.places)


@dataclass(eq=False, kw_only=True)
class Money(Number):
    places: int = 2


@dataclass(eq=False, kw_only=True)
class Percent(Number):
    """A rate in per cent: 7.5 and 7.5% are both 7.5."""

    def bare(self, text: str) -> str:
        return text.removesuffix("%").rstrip()


@dataclass(eq=False, kw_only=True)
class Integer(Number):
    places: int = 0
    digits: int = 18

    def parse(self, text: str, style: Style) -> int:
        return int(super().parse(text, style))

    def show(self, value: Any) -> int:
        return int(value)


@dataclass(eq=False, kw_only=True)
class Float(Numeric):
    """A figure that serves only estimates. A report rounds it to `places`."""

    places: int = 6

    def parse(self, text: str, style: Style) -> float:
        if not math.isfinite(value := float(self.number(text, style))):
            raise ValueError("is too large")
        return value

    def plain(self, style: Style) -> str:
        return self._plain(style, 15, 25)

    def show(self, value: Any) -> Decimal | None:
        return _rounded(value, self.places)


class Date(Column):
    def parse(self, text: str, style: Style) -> date:
        return dates.parse_date(text, style.order, serials=style.workbook)


class Month(Column):
    """Read as the month's first day."""

    def parse(self, text: str, style: Style) -> date:
        return dates.parse_month(text, style.order, serials=style.workbook)

    def show(self, value: Any) -> str:
        return month_label(value) if isinstance(value, date) else value


class Hour(Column):
    """An hour ending: 1 to 24, or 25 where a file numbers the autumn day straight through."""

    def parse(self, text: str, style: Style) -> int:
        return dates.parse_hour(text)


class Flag(Column):
    def parse(self, text: str, style: Style) -> bool:
        word = text.lower()
        if word in ("y", "yes", "t", "true", "1", "1.0"):
            return True
        if word in ("n", "no", "f", "false", "0", "0.0"):
            return False
        raise ValueError("is not yes or no; write Y or N, true or false")


@dataclass(eq=False)
class Choice(Column):
    """One of a few words. A mapping gives the value of each spelling."""

    values: Iterable[str] | Mapping[str, Any]

    def __post_init__(self) -> None:
        pairs = self.values.items() if isinstance(self.values, Mapping) else ((v, v) for v in self.values)
        self.spellings = {str(word): str(value) if isinstance(value, str) else value for word, value in pairs}
        self._folded = {fold(word): value for word, value in self.spellings.items()}

    def parse(self, text: str, style: Style) -> Any:
        if fold(text) not in self._folded:
            raise ValueError(f"is not one of {', '.join(self.spellings)}")
        return self._folded[fold(text)]


def header_key(cell: str | None) -> str:
    return fold(_UNIT.sub("", (cell or "")[:300]))


class Layout:
    """`ignore` names headers known to be of no use. `headerless` admits a file that has lost its header, if
    its columns are in the order declared. If any sheets' names match `sheets`, only those are read.
    With `repeats`, rows that are alike in every column read are separate things, as a bank's entries are.
    """

    def __init__(
        self,
        *columns: Column,
        name: str = "",
        ignore: Iterable[str] = (),
        headerless: bool = False,
        sheets: str | None = None,
        repeats: bool = False,
    ) -> None:
        self.repeats = repeats
        self.columns = columns
        self.name = name
        self.ignore = {header_key(header) for header in ignore}
        self.headerless = headerless
        self.sheets = sheets
        self.by_header = {header_key(h): column for column in columns for h in (*column.aliases, column.name)}

    def __str__(self) -> str:
        required = [column.name for column in self.columns if column.required]
        optional = [column.name for column in self.columns if not column.required]
        return ", ".join(required + ([f"[{', '.join(optional)}]"] if optional else []))


@dataclass(frozen=True)
class Parsed:
    """What a `Format` makes of a file: `content` for its kind, and `rows` to count and preview."""

    content: Any
    rows: Sequence[tuple[Any, ...]]  # the place in the file, and then a value for each column


class Format(Layout):
    """Files that are no table. `parse` takes a name, UTF-8 and a way to warn; it gives None for others."""

    def __init__(
        self, name: str, parse: Callable[[str, bytes, Callable[[str], None]], Parsed | None], *columns: Column
    ) -> None:
        super().__init__(*columns, name=name)
        self.parse, self.by_header = parse, {}

    def __str__(self) -> str:
        return self.name


@dataclass(eq=False)
class File(Column):
    """A report's parameter that is itself a table."""

    layout: Layout


def _rounded(value: Any, places: int) -> Decimal | None:
    exact = value if isinstance(value, Decimal) else Decimal(str(value))
    return exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0 if exact.is_finite() else None
