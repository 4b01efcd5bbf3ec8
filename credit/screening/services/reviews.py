"""Reviewing the factors e1, e2 and e3, and staff's decisions on them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
from django.db import transaction

from credit.screening import rulebook as rb
from credit.screening.models import Review
from credit.screening.rules.factors import Cleared, computed
from credit.screening.services.limits import lock_parties
from settlements.energy.services.determinants import determinant_days, load_determinants
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import CounterParty, Market
from settlements.markets.rules.prices import MISSING
from settlements.markets.services import rulebook_for
from settlements.markets.services.prices import DAM, stored_grids

_CARRIED = ("favourable", "e1_override", "e2_override", "e3_override", "reason")
_NEWEST = f"""
    SELECT DISTINCT ON (counter_party_id) id, market_id, counter_party_id, date, e1, e2, e3,
        {", ".join(_CARRIED)}
    FROM screening_review WHERE counter_party_id = ANY(%s::bigint[]) ORDER BY counter_party_id, id DESC
"""


def reviews_in_force(market: Market, parties: Collection[int], rules: Rulebook) -> dict[int, Review]:
    """Each party's newest review. Where that is missing or has run out, a new one that is not yet saved."""
    found = _newest(parties)
    oldest = market.business_date - timedelta(rules[rb.REVIEW_DAYS])
    due = [_next(market, pk, found.get(pk)) for pk in parties if pk not in found or found[pk].date <= oldest]
    _work_out(market, due, rules)
    return found | {review.counter_party_id: review for review in due}


@transaction.atomic
def review_now(party: CounterParty) -> Review:
    """Work the factors out afresh, keeping the treatment and the overrides."""
    lock_parties([party.pk])
    return _saved(_next(party.market, party.pk, _newest([party.pk]).get(party.pk)))


@transaction.atomic
def set_factors(
    party: CounterParty,
    reason: str,
    favourable: bool = False,
    e1: Decimal | None = None,
    e2: Decimal | None = None,
    e3: Decimal | None = None,
) -> Review:
    """Replace the treatment and all the overrides. A factor that is left out is computed."""
    party.require_not_merged()
    given = {name: one for name, one in {"e1": e1, "e2": e2, "e3": e3}.items() if one is not None}
    for name, value in given.items():
        if not (value.is_finite() and 0 <= value <= 1 and value == cents(value)):
            raise UserError(f"{name} must be from 0 to 1, with at most two decimals.")
    if not reason.strip():
        raise UserError("Give a reason.")
    terms = ", ".join(
        [f"{'favourable' if favourable else 'standard'} treatment"]
        + [f"{name} of {cents(value)}" for name, value in given.items()]
    )
    needs_approval(
        f"Screen the DAM bids of {party} with {terms}", "screening.factors", party=party.code, terms=terms
    )
    lock_parties([party.pk])
    review = _next(party.market, party.pk, None)
    review.favourable, review.reason = favourable, reason
    review.e1_override, review.e2_override, review.e3_override = e1, e2, e3
    return _saved(review)


def _newest(parties: Collection[int]) -> dict[int, Review]:
    return {row.counter_party_id: row for row in Review.objects.raw(_NEWEST, [list(parties)])}


def _next(market: Market, party: int, last: Review | None) -> Review:
    carried = {name: getattr(last, name) for name in _CARRIED} if last else {}
    return Review(market=market, counter_party_id=party, date=market.business_date, **carried)


def _saved(review: Review) -> Review:
    _work_out(review.market, [review], rulebook_for(review.market))
    review.save()
    return review


def _work_out(market: Market, reviews: Sequence[Review], rules: Rulebook) -> None:
    if not reviews:
        return
    days = [market.business_date - timedelta(n) for n in range(rules[rb.DAYS], 0, -1)]
    cleared = _cleared(market, [review.counter_party_id for review in reviews], days)
    for review in reviews:
        own = cleared[review.counter_party_id]
        figures = computed([own.get(day, Cleared()) for day in days], review.favourable, rules)
        parts = [
            figure
            if set_to is None
            else Figure(
                figure.name,
                cents(set_to),
                "set by staff",
                parts=[replace(figure, name=f"{figure.name} as computed")],
            )
            for figure, set_to in zip(figures, review.overrides, strict=True)
        ]
        review.e1, review.e2, review.e3 = (part.value for part in parts)
        span = {"first day": days[0], "last day": days[-1]}
        review.explanation = Figure("Days with cleared energy", len(own), "", span, parts=parts).to_json()


def _cleared(market: Market, parties: list[int], days: list[date]) -> dict[int, dict[date, Cleared]]:
    found: dict[int, dict[date, Cleared]] = defaultdict(dict)
    if not (given := determinant_days(market, days[0], days[-1])):
        return found
    owners = dict(market.participants.filter(counter_party__in=parties).values_list("pk", "counter_party"))
    grids = dict(stored_grids(market, DAM, given))
    for day in given:
        sums: dict[int, list[int]] = defaultdict(lambda: [0, 0, 0, 0])
        unpriced = set()
        for name, series in load_determinants(
            market, day, names=["DAEP", "DAES"], participants=owners
        ).items():
            mw, side = series.values, 0 if name == "DAEP" else 2
            price = grids[day].over(series.point).T if day in grids else np.full(mw.shape, MISSING)
            lacking = ((price == MISSING) & (mw != 0)).any(axis=1)
            value = (mw.astype(object) * np.where(price == MISSING, 0, price)).sum(axis=1)  # beyond 64 bits
            for row, participant in enumerate(series.participant.tolist()):
                own = sums[owners[participant]]
                own[side] += int(mw[row].sum())
                own[side + 1] += int(value[row])
                if lacking[row]:
                    unpriced.add(owners[participant])
        for party, (bought, cost, sold, revenue) in sums.items():
            found[party][day] = Cleared(bought, cost, sold, revenue, party not in unpriced)
    return found
