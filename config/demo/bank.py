"""The made-up bank: accounts, issuers, and a statement of what the books say has moved."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from config.demo.cast import CAST, LAST_DAY, START
from config.demo.files import Row
from settlements.banking.services.wires import unseen_wires
from settlements.billing.accounts import CASH
from settlements.kernel.money import total
from settlements.kernel.months import ONE_DAY
from settlements.ledger.services import balances
from settlements.markets.models import Market

ISSUER = "MADE-UP-BANK"
ROUTING = "010000016"  # invented to pass the check digit
FIRST_STATEMENT, FIRST_WIRES = date(2025, 10, 14), date(2025, 10, 10)  # a run reaches the bank a day later
UNEXPLAINED = [
    (Decimal("48250.00"), "FED-771204", "SEPTEMBER POWER THANK YOU"),
    (Decimal("-35.00"), "FEE-OCT", "ACCOUNT ANALYSIS FEE"),
]


def issuers() -> Iterator[Row]:
    rating = {"agency": "MADE-UP-RATINGS", "rating": "AA", "effective": START}
    yield {"issuer": ISSUER, "name": "Made-up Bank", "net_worth": 40_000_000_000, **rating}


def accounts() -> Iterator[Row]:
    codes = (code for party in CAST for code in party.participants)
    for number, code in enumerate(codes, 70001001):
        yield {"participant": code, "routing_number": ROUTING, "account_number": number}


def instructions() -> Iterator[Row]:
    operator = {"name": "Made-up Grid Operator", "address": "1 Made-up Street, Texas"}
    yield operator | {"bank_name": "Made-up Bank", "routing_number": ROUTING, "account_number": 70000001}


def account_map() -> Iterator[Row]:
    yield {"account": "accrued:receivable", "number": 1200, "name": "Unbilled receivables"}
    yield {"account": "accrued:payable", "number": 2100, "name": "Unbilled payables"}
    yield {"account": "operator", "number": 4000, "name": "Market clearing"}


def statement(market: Market, day: date) -> Iterator[Row]:
    """The day's receipts, and the wires of the runs before it."""
    wires = list(unseen_wires(market).filter(date__gte=FIRST_WIRES, date__lt=day))
    if last := market.bank_statements.exclude(closing=None).order_by("date", "pk").last():
        balance = last.closing
    else:
        balance = balances(market, through=day - ONE_DAY)[CASH] + total(wire.amount for wire in wires)
    today = {"date": day, "amount__gt": 0, "reversed_by": None}
    entries: list[tuple[Any, ...]] = [
        *market.payments.filter(**today).order_by("pk").values_list("amount", "reference", "invoice_number"),
        *market.collateral_movements.filter(kind="cash", **today)
        .order_by("pk")
        .values_list("amount", "reference", "counter_party__name"),
        *((-wire.amount, wire.reference, str(wire.participant or wire.counter_party)) for wire in wires),
        *(UNEXPLAINED if day == LAST_DAY else ()),
    ]
    for amount, reference, text in entries:
        balance += amount
        yield {"date": day, "amount": amount, "reference": reference, "text": text, "balance": balance}
