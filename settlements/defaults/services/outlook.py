"""One participant's uplift by date: what it has been charged, and its share of each set to come."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from django.db.models import F, Sum

from settlements.defaults.models import Case
from settlements.defaults.rulebook import METHOD
from settlements.defaults.rules.schedule import years_after
from settlements.defaults.rules.shares import CannotShare
from settlements.defaults.services.bases import Basis
from settlements.defaults.services.cases import cases_known_to
from settlements.defaults.services.forecasts import bases_now
from settlements.defaults.services.planning import ISSUED, PLANNED, left_to_uplift, planned_sets, short_payers
from settlements.kernel.money import ZERO
from settlements.markets.models import CounterParty, Participant

UNNAMED = "Other short payments"


@dataclass(frozen=True)
class UpliftShare:
    date: date
    default: str
    amount: Decimal | None  # None if it cannot be shared yet
    status: str
    note: str = ""


def uplift_by_date(participant: Participant, reader: CounterParty | None = None) -> list[UpliftShare]:
    """A Counter-Party that is the `reader` is not told the names of cases that it may not know of."""
    keys = "levy__uplift_set__date", "levy__case__reference"
    charges = participant.uplift_charges.values_list(*keys).annotate(net=Sum(F("amount") - F("returned")))
    issued = [UpliftShare(day, case, net, ISSUED) for day, case, net in charges.order_by(*keys)]
    return [*issued, *_planned(participant, reader)]


def _planned(participant: Participant, reader: CounterParty | None) -> Iterator[UpliftShare]:
    market, bases = participant.market, bases_now(participant.market)
    known = set(cases_known_to(market, reader).values_list("pk", flat=True))
    year, left_out = years_after(bases.day, 1), cache(short_payers)

    @cache
    def share(basis: Basis, amount: Decimal, without: frozenset[int]) -> tuple[Decimal | None, str]:
        try:
            own = bases.share_out(basis, amount, without | bases.spared).get(participant.code)
        except CannotShare as cause:
            return None, f"Cannot be shared: {cause}."
        return own.value if own else ZERO, f"Estimated from {basis.months}." if basis.stand_in else ""

    for planned in planned_sets(market, bases.day, left_to_uplift(market, bases.rules)):
        levies: dict[tuple[Case, Case], Decimal] = defaultdict(Decimal)
        for part in planned.parts:
            levies[part.of.debt.case, part.of.origin] += part.amount
        shares: dict[tuple[str, str], Decimal | None] = {}
        for (case, origin), amount in levies.items():
            # Nothing is known of a month far ahead, so those sets are all estimated alike.
            basis = bases.estimate(bases.basis(bases.rules[METHOD], min(planned.date, year), origin))
            own, note = share(basis, amount, left_out(case, origin))
            key = case.reference if case.pk in known else UNNAMED, note
            shares[key] = None if own is None else own + (shares.get(key) or ZERO)
        for (name, note), own in sorted(shares.items()):
            if own != ZERO:
                yield UpliftShare(planned.date, name, own, PLANNED, note)
