"""Statements by charge type, with what each line adds to the statement before it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from django.db.models import QuerySet

from settlements.billing.models import SettlementRun, Statement, StatementLine
from settlements.billing.restating import Rank, rank
from settlements.kernel.money import ZERO

NO_TYPE = ""  # of a statement that is only a total


class Charge(NamedTuple):
    operating_day: date
    participant: str
    stream: str
    run: str
    version: int
    charge_type: str
    amount: Decimal
    billed: Decimal


def charges(statements: QuerySet[Statement]) -> Iterator[Charge]:
    """`statements` must hold whole days. A charge type that a later run leaves out is listed there at 0."""
    statements = statements.filter(withdrawn=None)
    lines: dict[int, dict[str, Decimal]] = defaultdict(dict)
    found = StatementLine.objects.filter(statement__in=statements)
    for pk, charge_type, amount in found.values_list("statement", "charge_type", "amount"):
        lines[pk][charge_type] = amount
    key = ("operating_day", "participant__code", "stream")
    rows = statements.order_by(*key, "item").values_list(
        *key, "pk", "run", "version", "follows", "amount", "item", "cancelled"
    )
    for (when, who, stream), same_day in groupby(rows, lambda row: row[:3]):
        top: Rank | None = None
        standing: dict[str, Decimal] = {}
        listed = []
        for *_, pk, run, version, follows, amount, item, cancelled in same_day:
            own, place = lines.get(pk) or {NO_TYPE: amount}, rank(run, version, follows)
            billed = dict.fromkeys(own, ZERO)
            if item and not cancelled and (top is None or place > top):
                gone = {name: -was for name, was in standing.items() if was and name not in own}
                billed = {name: now - standing.get(name, ZERO) for name, now in own.items()} | gone
                top, standing = place, own
            if run == SettlementRun.RESETTLEMENT and not follows:
                place = rank(run, version, SettlementRun.TRUE_UP)  # not yet posted, so last
            listed += [
                (place, Charge(when, who, stream, run, version, name, own.get(name, ZERO), billed[name]))
                for name in billed
            ]
        yield from (charge for _, charge in sorted(listed))
