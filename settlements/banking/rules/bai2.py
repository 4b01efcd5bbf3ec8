"""BAI2, the cash management format of American banks. Every control total and count is verified."""

import re
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from settlements.banking.rules.statements import Line, Sheet, Unreadable, require_dollars
from settlements.kernel.money import total

OPENING, CLOSING, CURRENT, CREDITS, DEBITS = 10, 15, 30, 100, 400
NO_MONEY = 890  # a detail record that only carries text
RETURNS = {168, 252, 257, 266, 496, 552, 555, 557, 568}  # the type codes of returned items and reversals
_UNWANTED = {"2": "deletes an earlier one; undo that import instead", "4": "is marked as a test"}


@dataclass
class Record:
    """A record with the `88` records that continue it."""

    code: str
    row: int
    parts: deque[str]
    size: int = 1

    def field(self) -> str:
        """The next field. It ends at a comma or at the end of its line, and one that is left off is empty."""
        if not self.parts:
            return ""
        value, comma, rest = self.parts.popleft().partition(",")
        if comma and rest.strip():
            self.parts.appendleft(rest)
        return value.strip().removesuffix("/").strip()

    def number(self, what: str, value: str | None = None) -> int:
        value = self.field() if value is None else value
        if not re.fullmatch(r"[-+]?[0-9]{1,24}", value):
            raise Unreadable(f"{what} is {value[:30]!r}, which is not a whole number", self.row)
        return int(value)

    def skip(self, count: int) -> None:
        for _ in range(count):
            self.field()

    def skip_funds(self) -> None:
        """When the money can be used, which takes a number of fields that depends on its type."""
        kind = self.field().upper()
        if kind == "D":
            self.skip(2 * min(self.number("the number of distributions"), 999))
        elif kind in ("", "Z", "0", "1", "2", "V", "S"):
            self.skip({"V": 2, "S": 3}.get(kind, 0))
        else:
            raise Unreadable(f"there is no funds type {kind[:30]!r}", self.row)

    def text(self) -> str:
        return " ".join(part.strip().removesuffix("/") for part in self.parts)


def is_bai2(text: str) -> bool:
    return bool(re.match(r"\s*01,[^,\n]*,[^,\n]*,[0-9]{6},", text))


def read_bai2(text: str, warn: Callable[[str], None]) -> list[Sheet]:
    records, sheets = _records(text), list[Sheet]()
    while records:  # files may have been joined end to end
        size, cents, groups = _take(records, "01").size, 0, 0
        while records and records[0].code == "02":
            group_cents, group_size = _group(records, sheets, warn)
            size, cents, groups = size + group_size, cents + group_cents, groups + 1
        _trailer(_take(records, "99"), "the file", cents, size, ("groups", groups))
    return sheets


def _records(text: str) -> deque[Record]:
    text = text.rstrip()
    lines = text.split("\n") if "\n" in text.lstrip() else re.split(r"(?<=/)\s*(?=[0-9]{2},)", text)
    records: deque[Record] = deque()
    for row, line in enumerate(lines, 1):
        code, comma, rest = line.strip().partition(",")
        if code == "88" and records:
            records[-1].parts.append(rest)
            records[-1].size += 1
        elif comma and code in ("01", "02", "03", "16", "49", "98", "99"):
            records.append(Record(code, row, deque([rest])))
        elif line.strip():
            raise Unreadable(f"{line[:30]!r} does not begin a BAI2 record", row)
    return records


def _take(records: deque[Record], code: str) -> Record:
    if not records:
        raise Unreadable(f"is cut off: it ends where a record {code} should come")
    if records[0].code != code:
        raise Unreadable(f"has a record {records[0].code} where a record {code} should come", records[0].row)
    return records.popleft()


def _trailer(record: Record, what: str, cents: int, size: int, *counts: tuple[str, int]) -> int:
    """Verify it, and give the number of records with its own."""
    if (given := record.number("the control total")) != cents:
        cause = f"the control total of {what} is {_money(given):,}, but its amounts come to {_money(cents):,}"
        raise Unreadable(cause, record.row)
    for noun, count in (*counts, ("records", size + record.size)):
        if (given := record.number(f"the number of {noun}")) != count:
            raise Unreadable(f"{what} should have {given:,} {noun}, but has {count:,}", record.row)
    return size + record.size


def _group(records: deque[Record], sheets: list[Sheet], warn: Callable[[str], None]) -> tuple[int, int]:
    header = _take(records, "02")
    _, _, status, as_of, _, currency, modifier = (header.field() for _ in range(7))
    if status in _UNWANTED:
        raise Unreadable(f"the group {_UNWANTED[status]}", header.row)
    day, size, cents, accounts = _date(as_of, header.row), header.size, 0, 0
    while records and records[0].code == "03":
        sheet, account_cents, account_size = _account(records, day, currency, warn)
        sheet.intraday = modifier in ("1", "3")
        if status == "3" and sheet.lines:
            warn(f"account {sheet.account} on {day} corrects an earlier file, whose entries stay booked")
        sheets.append(sheet)
        size, cents, accounts = size + account_size, cents + account_cents, accounts + 1
    return cents, _trailer(_take(records, "98"), "the group", cents, size, ("accounts", accounts))


def _account(
    records: deque[Record], day: date, currency: str, warn: Callable[[str], None]
) -> tuple[Sheet, int, int]:
    header = _take(records, "03")
    if not (account := header.field()):
        raise Unreadable("the account has no number", header.row)
    require_dollars(header.field() or currency, f"account {account[:64]}", header.row)
    figures, size, cents = dict[int, Decimal](), header.size, 0
    while header.parts:
        if code := header.field():  # banks differ on how many empty fields end a line
            amount = header.number("an amount", header.field() or "0")
            figures[header.number("a type code", code)], cents = _money(amount), cents + amount
            header.skip(1)
            header.skip_funds()
    sheet = Sheet("BAI2", account, day, figures.get(OPENING), figures.get(CLOSING, figures.get(CURRENT)))
    while records and records[0].code == "16":
        record = records.popleft()
        kind, amount = record.number("the type code"), record.number("the amount", record.field() or "0")
        size, cents = size + record.size, cents + amount
        if kind != NO_MONEY and amount:
            sheet.lines.append(_line(record, kind, amount, day))
    size = _trailer(_take(records, "49"), f"account {sheet.account}", cents, size)
    # The format lets a bank give detail for only some of what it sums up, so these are no errors.
    for summary, noun, sign in ((CREDITS, "credits", 1), (DEBITS, "debits", -1)):
        listed = total(abs(line.amount) for line in sheet.lines if line.amount * sign > 0)
        if (summed := figures.get(summary, listed)) != listed:
            warn(f"account {sheet.account} has {noun} of {summed:,} on {day}, but lists {listed:,}")
    if cause := sheet.imbalance():
        warn(cause)
    return sheet, cents, size


def _line(record: Record, kind: int, cents: int, day: date) -> Line:
    if cents < 0:
        raise Unreadable("an entry's amount cannot be negative: its type code gives its sign", record.row)
    if not (100 <= kind <= 699 or 920 <= kind <= 999):
        raise Unreadable(f"type code {kind} is neither a credit nor a debit", record.row)
    amount = _money(cents if kind < 400 or 920 <= kind < 960 else -cents)
    record.skip_funds()
    reference, sender_reference = record.field(), record.field()
    return Line(record.row, day, amount, reference, sender_reference, record.text(), returned=kind in RETURNS)


def _money(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def _date(text: str, row: int) -> date:
    try:
        if re.fullmatch(r"[0-9]{6}", text):
            return datetime.strptime(text, "%y%m%d").date()
    except ValueError:
        pass
    raise Unreadable(f"{text[:30]!r} is not a date written YYMMDD", row)
