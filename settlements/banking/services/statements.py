"""Putting statements on file. However files overlap, each of the bank's entries is stored once."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from django.db.models import Q

from settlements.banking.models import AT_BANK, BankEntry, BankStatement, EntryStatus
from settlements.banking.rules.statements import Line, Sheet
from settlements.banking.services.details import account_key
from settlements.kernel.money import ZERO, dollars, total
from settlements.markets.models import Market
from settlements.store import insert_all, update_all

SETTLES_WITHIN = timedelta(days=10)
Likeness = Callable[[BankEntry, BankEntry], bool]


@dataclass
class Stored:
    statements: list[BankStatement] = field(default_factory=list)
    entries: list[BankEntry] = field(default_factory=list)
    repeated: int = 0


def store_statements(market: Market, file: str, sheets: Sequence[Sheet]) -> Stored:
    """The caller holds the market's lock."""
    stored, by_digest = Stored(), {_digest(sheet): sheet for sheet in sheets}
    on_file = {one.digest: one for one in market.bank_statements.filter(withdrawn=None, digest__in=by_digest)}
    arriving: list[BankEntry] = []
    shown: Counter[tuple[object, ...]] = Counter()
    for digest, sheet in by_digest.items():
        if not (statement := on_file.get(digest)):
            terms = ("account", "date", "format", "intraday", "opening", "closing")
            statement = BankStatement(market=market, file=file, digest=digest)
            for name in terms:
                setattr(statement, name, getattr(sheet, name))
            stored.statements.append(statement)
        own: Counter[tuple[object, ...]] = Counter()  # within a file, only a reference shows a repeat
        for line in sheet.lines:
            own[key := (sheet.account, line.date, line.amount, line.reference, line.pending)] += 1
            if not line.reference or own[key] > shown[key]:
                arriving.append(_entry(statement, line))
        shown |= own
    insert_all(stored.statements)
    if arriving:
        stored.entries = _store_new(market, arriving)
    stored.repeated = sum(len(sheet.lines) for sheet in sheets) - len(stored.entries)
    return stored


def _entry(statement: BankStatement, line: Line) -> BankEntry:
    given = {name: value for name, value in vars(line).items() if name != "pending"}
    status = EntryStatus.PENDING if line.pending else EntryStatus.WAITING
    return BankEntry(
        market=statement.market, statement=statement, account=statement.account, status=status, **given
    )


def _digest(sheet: Sheet) -> str:
    lines = [tuple(vars(line).values())[1:] for line in sheet.lines]  # without their places in the file
    content = (sheet.format, sheet.account, sheet.date, sheet.opening, sheet.closing, lines)
    return hashlib.sha256(repr(content).encode()).hexdigest()


def _store_new(market: Market, arriving: list[BankEntry]) -> list[BankEntry]:
    days = [entry.date for entry in arriving]
    near = market.bank_entries.filter(date__range=(min(days) - SETTLES_WITHIN, max(days) + SETTLES_WITHIN))
    booked = [entry for entry in arriving if entry.status != EntryStatus.PENDING]
    pending = [entry for entry in arriving if entry.status == EntryStatus.PENDING]
    wanted = near.filter(AT_BANK) if pending else near.filter(AT_BANK, date__range=(min(days), max(days)))
    old_booked = list(wanted.select_related("statement").order_by("pk"))
    unsettled = Q(status__in=[EntryStatus.PENDING, EntryStatus.SUPERSEDED])
    old_pending = list(near.filter(unsettled).select_related("statement").order_by("pk"))

    booked = _outside_known_batches(booked, old_booked)
    booked = _unpaired(booked, _pairs(booked, old_booked, timedelta(0)))
    pending = _unpaired(pending, _pairs(pending, old_pending, SETTLES_WITHIN))
    settled = {entry.settled_as_id for entry in old_pending}
    later = [entry for entry in old_booked if entry.pk not in settled] + booked
    pending = _unpaired(pending, _pairs(pending, later, SETTLES_WITHIN))

    new = sorted([*booked, *pending], key=lambda entry: entry.row)
    for serial, entry in enumerate(new, market.bank_entries.count() + 1):
        entry.number = f"BANK-{serial:06d}"
    insert_all(new)
    settling = _pairs([one for one in old_pending if not one.settled_as_id], booked, SETTLES_WITHIN)
    for before, after in settling:
        before.status, before.settled_as = EntryStatus.SUPERSEDED, after
    update_all([before for before, _ in settling], ["status", "settled_as"])
    return new


def _outside_known_batches(arriving: list[BankEntry], old: Sequence[BankEntry]) -> list[BankEntry]:
    """One file may give a batch as a whole, and another as its parts."""

    def batches(entries: Iterable[BankEntry]) -> set[tuple[date, str, Decimal]]:
        sums: dict[tuple[date, str], Decimal] = defaultdict(Decimal)
        for entry in (entry for entry in entries if entry.batch):
            sums[entry.date, entry.batch] += entry.amount
        return {(*key, amount) for key, amount in sums.items()}

    wholes = {
        (one.date, one.reference or f"entry of {one.amount}", one.amount) for one in old if not one.batch
    }
    known_whole, known_in_parts = {key[:2] for key in batches(arriving) & wholes}, batches(old)
    return [
        one
        for one in arriving
        if (one.date, one.batch) not in known_whole
        and (
            one.batch
            or (one.date, one.reference or f"entry of {one.amount}", one.amount) not in known_in_parts
        )
    ]


def _pairs(
    entries: Sequence[BankEntry], others: Sequence[BankEntry], within: timedelta
) -> list[tuple[BankEntry, BankEntry]]:
    """Each entry with at most one other that is the same transfer. The surest likeness is tried first."""
    pairs: list[tuple[BankEntry, BankEntry]] = []
    taken: set[int] = set()
    for keys, alike in _LIKENESSES:
        pool: dict[tuple[object, ...], dict[int, BankEntry]] = defaultdict(dict)
        for other in (other for other in others if id(other) not in taken):
            for key in keys(other):
                pool[other.amount, key][id(other)] = other
        for entry in (entry for entry in entries if id(entry) not in taken):
            found = (
                other
                for key in keys(entry)
                for other in pool[entry.amount, key].values()
                if abs(other.date - entry.date) <= within
                and _same_account(entry, other)
                and alike(entry, other)
            )
            if twin := next(found, None):
                pairs.append((entry, twin))
                taken |= {id(entry), id(twin)}
                for key in keys(twin):
                    del pool[twin.amount, key][id(twin)]
    return pairs


def _unpaired(entries: Sequence[BankEntry], pairs: Sequence[tuple[BankEntry, BankEntry]]) -> list[BankEntry]:
    paired = {id(entry) for entry, _ in pairs}
    return [entry for entry in entries if id(entry) not in paired]


def _same_account(one: BankEntry, other: BankEntry) -> bool:
    """A CSV may name none."""
    if one.account == other.account or not (one.account and other.account):
        return True
    return account_key(one.account) == account_key(other.account)


def _may_repeat(one: BankEntry, other: BankEntry) -> bool:
    """Not if each has its own reference, or if one's statement takes up where the other's left off."""
    if one.reference and other.reference:
        return one.reference == other.reference
    if one.status == EntryStatus.PENDING or other.status == EntryStatus.PENDING:
        return True
    first, second = one.statement, other.statement
    follows = first.opening == second.closing or second.opening == first.closing
    return not (follows and None not in (first.opening, second.opening) and first.opening != second.opening)


def _told_differently(one: BankEntry, other: BankEntry) -> bool:
    """Two formats word one entry differently, and a bank rewords a pending one when it settles."""
    pending = (one.status == EntryStatus.PENDING) != (other.status == EntryStatus.PENDING)
    forms = {(each.statement.format, each.statement.intraday) for each in (one, other)}
    return (pending or (len(forms) > 1 and one.date == other.date)) and _may_repeat(one, other)


_LIKENESSES: list[tuple[Callable[[BankEntry], set[str]], Likeness]] = [
    (
        lambda entry: {entry.reference, entry.sender_reference} - {""},
        lambda one, other: (
            one.reference in {other.reference, other.sender_reference} - {""}
            or other.reference in {one.sender_reference} - {""}
            or _may_repeat(one, other)
        ),
    ),
    (lambda entry: {f"{entry.text} {entry.sender_reference}"}, _may_repeat),
    (lambda entry: {""}, _told_differently),
]


def gaps(market: Market, new: Iterable[BankStatement]) -> list[str]:
    """Where a new statement and its neighbour do not join up."""
    ids, found = {one.pk for one in new}, []
    chains: dict[str, list[BankStatement]] = defaultdict(list)
    for one in market.bank_statements.filter(withdrawn=None, intraday=False).order_by("date", "pk"):
        if one.closing is not None:
            chains[account_key(one.account)].append(one)
    for chain in chains.values():
        for before, after in pairwise(chain):
            if not ids & {before.pk, after.pk} or after.opening == before.closing:
                continue
            between = market.bank_entries.filter(AT_BANK, date__gt=before.date, date__lte=after.date)
            own = between.filter(account__in={"", *(one.account for one in chain)})
            moved = (after.closing or ZERO) - (before.closing or ZERO)
            if missing := moved - total(own.values_list("amount", flat=True)):
                found.append(
                    f"There is a gap between the statements of account {after.account} for {before.date} and "
                    f"{after.date}: no entry explains {dollars(missing)} of the change in its balance."
                )
    return found
