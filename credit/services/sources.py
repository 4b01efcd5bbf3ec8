"""Recording futures marks, and recalculating the credit that a change of prices or determinants touches."""

from collections.abc import Collection, Iterable
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef

from credit import rulebook as rb
from credit.models import FuturesMark
from credit.rules.eal_2026 import longest_lookback
from credit.rules.forward import Mark
from credit.services.running import ask_to_recalculate
from settlements.energy.models import Determinant
from settlements.kernel.errors import UserError
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market
from settlements.markets.services import lock, rulebook_for

_KEY = Mark._fields[:-1]


def check_mark(mark: Mark) -> None:
    if mark.end < mark.start:
        raise UserError(f"The delivery ends on {mark.end}, before it starts on {mark.start}.")
    if mark.end < mark.date:
        raise UserError(f"A mark of {mark.date} cannot be for a delivery that ended on {mark.end}.")


@transaction.atomic
def record_marks(market: Market, marks: Collection[Mark]) -> tuple[int, int]:
    """Store them, and count the new and the corrected. Results already made stay as they are."""
    lock(market)
    for mark in marks:
        check_mark(mark)
    stored = market.futures_marks.filter(date__in={mark.date for mark in marks})
    held = {row[:-1]: row[-1] for row in stored.values_list(*Mark._fields)}
    changed = [mark for mark in marks if held.get(mark[:-1]) != mark.price]
    FuturesMark.objects.bulk_create(
        [FuturesMark(market=market, **mark._asdict()) for mark in changed],
        batch_size=5000,
        update_conflicts=True,
        unique_fields=["market", *_KEY],
        update_fields=["price"],
    )
    if _are_read(market, [mark.date for mark in changed if mark.date <= market.business_date]):
        ask_to_recalculate(market, market.counter_parties.values_list("pk", flat=True))
    corrected = sum(mark[:-1] in held for mark in changed)
    return len(changed) - corrected, corrected


def days_changed(market: Market, days: Iterable[date], *, prices: bool = False) -> None:
    """Shares tie one QSE's terms to the others' determinants, so everyone who has any is recalculated."""
    if not _are_read(market, days):
        return
    parties = market.counter_parties.all()
    if not (prices and market.futures_marks.exists()):
        touched = Exists(Determinant.objects.filter(participant__counter_party=OuterRef("pk")))
        declared = market.credit_inputs.filter(counter_party=OuterRef("pk"), term__in=("DEL", "DEG"))
        parties = parties.filter(touched | Exists(declared) if prices else touched)
    ask_to_recalculate(market, parties.values_list("pk", flat=True))


def _are_read(market: Market, days: Iterable[date]) -> bool:
    if not market.last_closed or (rules := rulebook_for(market))[rb.METHOD] != rb.CURRENT:
        return False
    # A month covers the statements' lag, and the fortnight that an estimate of load reaches back.
    first = market.business_date - timedelta(days=longest_lookback(rules) + rules[rb.RTLE_DAYS] + 31)
    return any(first <= day <= market.business_date + ONE_DAY for day in days)
