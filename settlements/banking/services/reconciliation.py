"""The ledger's cash beside the bank's balance, and every item between them.

Each movement of cash in the ledger belongs to the row that caused it, and each of the bank's entries to the
row that it is matched to. An item is a row on which the two sides differ.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.apps import apps
from django.db.models import Q

from settlements.banking.accounts import IN_TRANSIT, SUSPENSE
from settlements.banking.models import AT_BANK, BankStatement, MatchKind
from settlements.banking.services.details import account_key
from settlements.billing import accounts
from settlements.billing.models import CollateralKind
from settlements.kernel.money import ZERO, total
from settlements.ledger.services import balances
from settlements.markets.models import Market
from settlements.store import fetch

Key = tuple[str, int]  # a model's label, and a row's id
ENTRY, WIRE = "banking.bankentry", "banking.wire"

_OWNER = """
    CASE WHEN line.wire_id IS NOT NULL THEN 'banking.wire' WHEN j.cause_type = '' THEN 'ledger.journal'
         ELSE j.cause_type END, coalesce(line.wire_id, resent.resent_in_id, j.cause_id, j.id)
"""
_LINE = """
    LEFT JOIN banking_wireline line ON line.journal_id = j.id AND line.first_in_id IS NULL
    LEFT JOIN banking_wire resent ON j.kind = 'wire_resent' AND resent.id = j.cause_id
"""
_LEDGER = f"""
    SELECT {_OWNER}, sum(e.amount), max(j.date), min(j.kind), min(j.key), bool_or(j.kind LIKE 'opening%%')
    FROM ledger_account a JOIN ledger_entry e ON e.account_id = a.id
    JOIN ledger_journal j ON j.id = e.journal_id {_LINE}
    WHERE a.market_id = %(market)s AND a.code = %(cash)s AND j.date <= %(day)s GROUP BY 1, 2
"""
_OWNERS = f"SELECT j.id, {_OWNER} FROM ledger_journal j {_LINE} WHERE j.id = ANY(%(ids)s)"


@dataclass(frozen=True)
class Item:
    date: date
    reference: str
    what: str
    amount: Decimal  # the bank's side less the ledger's


@dataclass
class Reconciliation:
    day: date
    ledger: Decimal
    of_which: dict[str, Decimal]
    accounts: list[Item] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)

    @property
    def bank(self) -> Decimal:
        return total(account.amount for account in self.accounts)

    @property
    def unexplained(self) -> Decimal:
        return self.bank - self.ledger - total(item.amount for item in self.items)


def reconcile(market: Market, day: date) -> Reconciliation:
    held, collateral = balances(market, through=day), accounts.collateral("", CollateralKind.CASH)
    of_which = {
        "Cash collateral": -total(amount for code, amount in held.items() if code.startswith(collateral)),
        "In suspense": -held.get(SUSPENSE, ZERO),
        "Wires in transit": -held.get(IN_TRANSIT, ZERO),
    }
    found = Reconciliation(day, held.get(accounts.CASH, ZERO), {k: v for k, v in of_which.items() if v})
    began, opening = _read_balances(market, found)
    bank, earlier = _bank_side(market, day), ZERO
    ledger = {
        (row[0], row[1]): row[2:] for row in fetch(_LEDGER, market=market.pk, cash=accounts.CASH, day=day)
    }
    differing: dict[Key, tuple[date, Decimal, str, str]] = {}
    for key in {*ledger, *bank}:
        booked, posted, kind, name, is_opening = ledger.get(key, (ZERO, None, "", "", False))
        shown, seen = bank.get(key, (ZERO, None))
        if not seen and (is_opening or (posted < began and key[0] != WIRE)):
            earlier += booked
        elif shown != booked:
            differing[key] = (seen or posted, shown - booked, kind if not seen else "", name or "")
    wires = market.wires.filter(pk__in=[pk for label, pk in differing if label == WIRE])
    for pk in wires.filter(date__lt=began, bank_matches=None).values_list("pk", flat=True):
        earlier -= differing.pop((WIRE, pk))[1]
    if opening != earlier:
        what = "The bank's balance before its first statement, less the ledger's cash from before then"
        found.items.append(Item(min(began, day), "", what, opening - earlier))
    found.items += _described(differing, set(ledger))
    found.items.sort(key=lambda item: (item.date, item.reference, item.what))
    return found


def _read_balances(market: Market, found: Reconciliation) -> tuple[date, Decimal]:
    """Fill in each account's balance and gaps. Gives the first day shown, and the balance before it."""
    statements: dict[str, list[BankStatement]] = defaultdict(list)
    entries: dict[str, list[tuple[date, Decimal, int]]] = defaultdict(list)
    on_file = list(market.bank_statements.filter(withdrawn=None).order_by("date", "-intraday", "pk"))
    names = {account_key(one.account): one.account for one in on_file if one.account}
    only = next(iter(names)) if len(names) == 1 else ""  # whose a file that names no account must be
    for one in on_file:
        statements[account_key(one.account) or only].append(one)
    rows = market.bank_entries.filter(AT_BANK).values_list("account", "date", "amount", "statement")
    for account, day, amount, statement in rows:
        entries[account_key(account) or only].append((day, amount, statement))
    began, opening = date.max, ZERO
    for key in sorted({*statements, *entries}):
        own, name = entries[key], names.get(key, "")
        first = min([*(one.date for one in statements[key]), *(day for day, _, _ in own)])
        if first > found.day:
            continue
        # Each balance, less the entries up to it, gives the balance at the start. A gap changes that.
        starts = [(one, _start(one, own)) for one in statements[key] if one.closing is not None]
        last = {one.date: (one, start) for one, start in starts}
        known = [pair for day, pair in last.items() if day <= found.day] or list(last.values())[:1]
        start = balance = known[0][1] if known else ZERO
        for one, then in known[1:]:
            if then != balance:
                what = f"A gap before the statement of {one.date}: no entry explains it"
                found.items.append(Item(one.date, name, what, then - balance))
            balance = then
        through = [(day, amount) for day, amount, _ in own if day <= found.day]
        latest = max([first, *(day for day, _ in through), *(day for day in last if day <= found.day)])
        what = "Balance at the bank" if known else "Sum of the bank's entries, as its files give no balance"
        found.accounts.append(Item(latest, name, what, balance + total(amount for _, amount in through)))
        began, opening = min(began, first), opening + start
    return (began if found.accounts else date.min), opening


def _start(statement: BankStatement, entries: list[tuple[date, Decimal, int]]) -> Decimal:
    """An intraday balance leaves out the day's entries that only later files show."""
    day, whole = statement.date, not statement.intraday
    before = (x for on, x, source in entries if on < day or (on == day and (whole or source <= statement.pk)))
    return (statement.closing or ZERO) - total(before)


def _bank_side(market: Market, day: date) -> dict[Key, tuple[Decimal, date | None]]:
    sides: dict[Key, tuple[Decimal, date | None]] = {}

    def add(key: Key, amount: Decimal, on: date) -> None:
        sides[key] = (sides.get(key, (ZERO, None))[0] + amount, on)

    entries = market.bank_entries.filter(AT_BANK, date__lte=day)
    for pk, amount, on in entries.values_list("pk", "amount", "date"):
        add((ENTRY, pk), amount, on)
    in_force = (Q(from_suspense=False) | Q(date__lte=day)) & (Q(undone=None) | Q(undone__gt=day))
    matches = market.bank_matches.filter(in_force, entry__in=entries).order_by("entry__date", "pk")
    links = ("payment", "movement", "wire", "journal", "other_entry")
    rows = list(matches.values_list("entry", "entry__date", "amount", *links))
    owners = {pk: (label, of) for pk, label, of in fetch(_OWNERS, ids=[row[6] for row in rows if row[6]])}
    for entry, on, amount, payment, movement, wire, journal, other in rows:
        keys = (
            payment and ("billing.payment", payment),
            movement and ("billing.collateralmovement", movement),
            wire and (WIRE, wire),
            journal and owners[journal],
            other and (ENTRY, min(entry, other)),
        )
        if key := next(filter(None, keys), None):
            add((ENTRY, entry), -amount, on)
            add(key, amount, on)
    return sides


def _described(differing: dict[Key, tuple[date, Decimal, str, str]], booked: set[Key]) -> list[Item]:
    items = []
    for label in {label for label, _ in differing}:
        rows = apps.get_model(label)._base_manager.in_bulk([pk for own, pk in differing if own == label])
        for pk, row in rows.items():
            day, amount, kind, journal = differing[label, pk]
            reference = getattr(row, "number", "") or getattr(row, "reference", "")
            name = str(row) if reference else kind.removeprefix("bank_").replace("_", " ").capitalize()
            if getattr(row, "kind", "") == MatchKind.TO_SENDER:
                name = f"The return of {row.entry} to its sender"
            if kind:
                state = "is in the ledger, and not yet at the bank"
            elif (label, pk) not in booked:
                state = "is at the bank, and not yet in the ledger"
            elif getattr(row, "reversed_by_id", None):
                state = "is reversed in the ledger, and the bank shows no return"
            else:
                state = "has different amounts at the bank and in the ledger"
            items.append(Item(day, reference or journal, f"{name or 'A journal'} {state}", amount))
    return items
