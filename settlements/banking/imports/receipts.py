"""Bank statements."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import pairwise

from settlements.access.callers import caller_for
from settlements.access.models import Via
from settlements.banking.models import BankEntry, BankStatement, EntryStatus
from settlements.banking.rules.bai2 import is_bai2, read_bai2
from settlements.banking.rules.camt import is_camt, read_camt
from settlements.banking.rules.statements import Line, Sheet, Unreadable, require_dollars
from settlements.banking.services.clues import grouped
from settlements.banking.services.matching import match_entries
from settlements.banking.services.statements import gaps, store_statements
from settlements.files import columns as c
from settlements.files import limits
from settlements.files.importing import SETTLEMENT, Import, Layout, Row, Table, import_kind
from settlements.files.problems import refusal
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.web.actions import find_action

_DEBIT = re.compile(r"d|dr|db|dbit|out|.*\bdebit\b.*|withdrawal", re.IGNORECASE)
_CREDIT = re.compile(r"c|cr|crdt|credit", re.IGNORECASE)
_BOOKED = dict.fromkeys(["booked", "book", "posted", "cleared", "completed", "settled", "processed"], False)
_COUNTED = {
    EntryStatus.MATCHED.value: "entries matched",
    EntryStatus.SUSPENSE.value: "entries in suspense",
    EntryStatus.WAITING.value: "entries waiting for their day",
    EntryStatus.PENDING.value: "entries pending at the bank",
}


def _parse(name: str, data: bytes, warn: Callable[[str], None]) -> c.Parsed | None:
    start = data[:20_000].decode(errors="ignore")
    if not (is_bai2(start) or is_camt(start)):
        return None
    if len(data) > limits.DOCUMENT_BYTES:
        raise refusal(name, f"is over the limit of {limits.DOCUMENT_BYTES // limits.MIB} MiB; split it")
    try:
        text = data.decode()
        sheets = read_bai2(text, lambda said: warn(f"{name}: {said}")) if is_bai2(start) else read_camt(text)
    except Unreadable as error:
        raise refusal(name, str(error), row=error.row) from None
    if not sheets:
        raise refusal(name, "holds no account")
    lines = ((sheet, line) for sheet in sheets for line in sheet.lines)
    rows = [(x.row, x.date, x.amount, x.reference, x.text, sheet.account) for sheet, x in lines]
    return c.Parsed(sheets, rows)


_COLUMNS = (
    c.Date("date", aliases=["booking_date", "posting_date", "post_date", "transaction_date"]),
    c.Money("amount", help="Positive if received."),
    c.Code("reference", default="", max_length=140, aliases=["bank_reference", "ref"], help="The bank's."),
    c.Text("text", default="", max_length=2000, aliases=["description", "memo", "narrative", "details"]),
    c.Code("account", default="", aliases=["account_number"], help="The operator's, at the bank."),
)
CSV = Layout(
    *_COLUMNS,
    c.Text("currency", default="", aliases=["ccy"]),
    c.Text("direction", default="", aliases=["type", "credit_debit", "debit_credit", "dr_cr", "cr_dr"]),
    c.Choice("status", _BOOKED | {"pending": True, "pdng": True}, optional=True),
    c.Money("balance", optional=True, aliases=["running_balance"], help="After the entry."),
    repeats=True,
)
FORMATS = c.Format("BAI2, camt.053 or camt.052", _parse, *_COLUMNS)


def _read_rows(run: Import, table: Table) -> None:
    if table.content is not None:
        return
    lines = []
    for row in table.rows():
        with row.checked():
            lines.append((row.account or "", _line(row), row.balance))
    table.content = []
    for account, own in grouped(lines, lambda one: one[0]).items():
        sheet = Sheet("CSV", account, max(line.date for _, line, _ in own))
        sheet.lines = [line for _, line, _ in own if line.amount]
        if booked := [(line, balance) for _, line, balance in own if not line.pending]:
            _take_balances(table, sheet, booked)
        table.content.append(sheet)


def _line(row: Row) -> Line:
    try:
        require_dollars(row.currency or "", "the entry")
    except Unreadable as error:
        row.fail("currency", str(error))
    if _CREDIT.fullmatch(row.direction or "") and row.amount < 0:
        row.fail("amount", "is negative, but the entry is marked as a credit")
    amount = -abs(row.amount) if _DEBIT.fullmatch(row.direction or "") else row.amount
    return Line(
        row["_row"], row.date, amount, row.reference or "", text=row.text or "", pending=bool(row.status)
    )


def _take_balances(table: Table, sheet: Sheet, rows: list[tuple[Line, Decimal | None]]) -> None:
    """A running balance must follow from row to row, whether the newest comes first or last."""
    known = [(line, balance) for line, balance in rows if balance is not None]
    if len(known) < len(rows):
        return
    orders = (known[::-1], known) if known[0][0].date > known[-1][0].date else (known, known[::-1])
    wrong = []
    for order in orders:
        wrong.append([line for (_, was), (line, now) in pairwise(order) if was + line.amount != now])
        if not wrong[-1]:
            sheet.opening, sheet.closing = order[0][1] - order[0][0].amount, order[-1][1]
            sheet.date = max(line.date for line, _ in order)
            return
    raise refusal(
        table.name, "does not follow from the balance before it", row=wrong[0][0].row, column="balance"
    )


@import_kind("bank-statements", CSV, FORMATS, roles=SETTLEMENT, sealed=False, validate=_read_rows)
def bank_statements(run: Import, table: Table) -> None:
    """The operator's bank statements. Each entry is booked once, and what is not matched goes to suspense."""
    market = run.market
    stored = store_statements(market, table.name, table.content)
    run.made(BankStatement, stored.statements)
    run.made(BankEntry, stored.entries)
    run.count("statements recorded", len(stored.statements))
    if stored.repeated:
        run.count("already on file", stored.repeated)
    for gap in gaps(market, stored.statements):
        run.warn(gap)
    match_entries(market, [entry for entry in stored.entries if entry.status == EntryStatus.WAITING])
    entries = market.bank_entries.filter(pk__in=[entry.pk for entry in stored.entries])
    for status, count in sorted(Counter(entries.values_list("status", flat=True)).items()):
        run.count(_COUNTED[status], count)
    _propose_reversals(run, list(entries.exclude(to_reverse=[]).order_by("pk")))


def _propose_reversals(run: Import, entries: Sequence[BankEntry]) -> None:
    """An upload puts each before an approver, in the name of whoever made it."""
    for entry in entries:
        proposed = ", ".join(f"reverse_payment {reference}" for reference in entry.to_reverse)
        run.warn(f"{entry} returns {dollars(-entry.amount)}, and is in suspense. Proposed: {proposed}.")
        if run.user and not run.dry_run:
            try:
                find_action("bank-entries/reverse").run(caller_for(run.user), Via.WORKER, entry.pk, {})
            except UserError as obstacle:
                run.warn(f"The reversal for {entry} cannot be made yet: {obstacle}")
