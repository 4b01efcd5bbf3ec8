"""Dates, months and hours. Each function raises ValueError with the rest of a sentence about the value."""

import re
from datetime import date, timedelta

MONTH_FIRST, DAY_FIRST = "month-first", "day-first"
FIRST_YEAR, LAST_YEAR = 1950, 2400

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_CLOCK = re.compile(
    r"(?:t|,?\s+)(?P<time>\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?)\s*(?:[ap]m)?"
    r"\s*(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)|(\d{4})(\d\d)(\d\d)(?:\.0)?", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_SERIAL = re.compile(r"([2-7]\d{4})(\.\d+)?", re.ASCII)
_WORDS = re.compile(r"(\d+)(?:st|nd|rd|th)?|([a-z]+)", re.ASCII)
_HOUR = re.compile(r"(?:he ?)?(\d\d?)(?:\.0+|:00(?::00(?:\.0+)?)?|00)? ?([ap]m)?", re.ASCII)
_TIME_CELL = re.compile(r"(1899-12-3[01]|1900-01-01) (\d\d):00:00")
_LONGEST = 64


def parse_date(text: str, order: str | None = None, *, serials: bool = False) -> date:
    """With no `order`, 01/02/2025 is month first. `serials` admits a workbook's day numbers."""
    bare = _without_time(text)
    if found := _YEAR_FIRST.fullmatch(bare):
        return _date(*(int(part) for part in found.groups() if part))
    if found := _YEAR_LAST.fullmatch(bare):
        return _year_last(int(found[1]), int(found[3]), _year(found[4]), found[2], order)
    if serials and (found := _SERIAL.fullmatch(bare)):
        return date(1899, 12, 30) + timedelta(days=int(found[1]))
    match _named(bare):
        case month, [year, day] if len(year) == 4 and len(day) <= 2:
            return _date(int(year), month, int(day))
        case month, [day, year] if len(day) <= 2 and len(year) in (2, 4):
            return _date(_year(year), month, int(day))
    raise ValueError("is not a date; write it as 2025-06-27 or 06/27/2025")


def parse_month(text: str, order: str | None = None, *, serials: bool = False) -> date:
    """A month, as its first day. A full date stands for the month that holds it."""
    bare = text.lower()[:_LONGEST]
    if found := re.fullmatch(r"(\d{4})(?:[-/._ m](\d\d?)|(\d\d))", bare, re.ASCII):
        if serials and bare[4:] == ".1":
            raise ValueError("could be January or October; write it as 2025-01")
        if not (serials and _SERIAL.fullmatch(bare)):
            return _date(int(found[1]), int(found[2] or found[3]), 1)
    if found := re.fullmatch(r"(\d\d?)[-/. ](\d{4})", bare, re.ASCII):
        return _date(int(found[2]), int(found[1]), 1)
    match _named(bare):
        case month, [year] if len(year) == 4 or (len(year) == 2 and bare[0].isalpha()):
            return _date(_year(year), month, 1)
    try:
        day = parse_date(text, order, serials=serials)
    except ValueError:
        raise ValueError("is not a month; write it as 2025-07") from None
    if order is None and day.month == 1 and 1 < day.day <= 12 and _YEAR_LAST.fullmatch(_without_time(text)):
        raise ValueError("could be a day of January or the first of a later month; write it as 2025-07")
    return day.replace(day=1)


def parse_hour(text: str) -> int:
    """An hour ending, from 1 to 25."""
    hour = 0
    if cell := _TIME_CELL.fullmatch(text):  # a workbook keeps 24:00 as one whole day
        hour = int(cell[2]) + (24 if cell[1] == "1900-01-01" else 0)
    elif found := _HOUR.fullmatch(text.lower()):
        hour = int(found[1])
        if found[2]:
            hour = hour % 12 + (12 if found[2] == "pm" else 0) if hour <= 12 else 0
    if not 1 <= hour <= 25:
        raise ValueError("is not an hour ending; write 01:00 to 24:00, or 1 to 24")
    return hour


def infer_order(texts: list[str]) -> str | None:
    """The order of day and month that a file's distinct dates prove, if they prove one.

    One date such as 13/01/2025 may be a typo, so it cannot decide the order of dates that read both ways.
    """
    found = [match for text in texts if (match := _YEAR_LAST.fullmatch(_CLOCK.sub("", _tidy(text))))]
    pairs = [(int(match[1]), int(match[3]), match[2], match[4]) for match in found]
    if any(first <= 12 < second <= 31 for first, second, _, _ in pairs):
        return MONTH_FIRST
    proofs = [mark for first, second, mark, year in pairs if second <= 12 < first <= 31 and len(year) == 4]
    doubtful = any(first != second and max(first, second) <= 12 for first, second, _, _ in pairs)
    return DAY_FIRST if len(proofs) > 1 or "." in proofs or (proofs and not doubtful) else None


def _tidy(text: str) -> str:
    return _WEEKDAY.sub("", text[:_LONGEST].lower())


def _without_time(text: str) -> str:
    bare = _tidy(text)
    if not (clock := _CLOCK.search(bare)):
        return bare
    if clock["zone"] in ("z", "utc", "gmt", "+00", "+0000", "+00:00") and clock["time"].strip("0:."):
        raise ValueError("is a time in UTC, which may fall on another day in the market; give the date")
    return bare[: clock.start()]


def _named(text: str) -> tuple[int, list[str]] | None:
    """The one month named in `text`, and the numbers around it."""
    parts = _WORDS.findall(text)
    words = [word for _, word in parts if word]
    if len(words) == 1 and words[0] in _MONTHS:
        return _MONTHS[words[0]], [number for number, _ in parts if number]
    return None


def _year_last(first: int, second: int, year: int, mark: str, order: str | None) -> date:
    if order is None and mark == "." and first != second and max(first, second) <= 12:
        raise ValueError("could be day first or month first; choose with --dates day-first or month-first")
    if order == DAY_FIRST:
        return _date(year, second, first)
    if second <= 12 < first <= 31:
        raise ValueError("is not a month-first date; if all the file's dates are so, use --dates day-first")
    return _date(year, first, second)


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 70 else 1900)


def _date(year: int, month: int, day: int) -> date:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"is outside the years {FIRST_YEAR} to {LAST_YEAR}")
    try:
        return date(year, month, day)
    except ValueError:
        raise ValueError("is not a date on the calendar") from None
