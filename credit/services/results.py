"""Reading stored results."""

from dataclasses import dataclass, field
from datetime import date

from django.db.models import OuterRef, QuerySet, Subquery

from credit.models import Result
from credit.rules.causes import Cause, cover_changes, exposure_causes
from credit.rules.changes import FigureChange, changes
from settlements.kernel.explain import Figure
from settlements.markets.models import CounterParty, Market

NEWEST_FIRST = ("-date", "-id")


def latest_results(market: Market, day: date | None = None) -> QuerySet[Result]:
    """Each Counter-Party's result in force at the end of `day`, or now. Explanations load only when read."""
    own = Result.objects.filter(counter_party=OuterRef("pk"), date__lte=day or date.max).order_by(
        *NEWEST_FIRST
    )
    newest = market.counter_parties.annotate(newest=Subquery(own.values("pk")[:1])).values("newest")
    return Result.objects.filter(pk__in=newest).select_related("counter_party").defer("explanation")


def latest_result(party: CounterParty, day: date | None = None) -> Result | None:
    return party.credit_results.filter(date__lte=day or date.max).order_by(*NEWEST_FIRST).first()


@dataclass(frozen=True)
class Comparison:
    before: Result | None
    after: Result
    changes: list[FigureChange]
    causes: list[Cause] = field(default_factory=list)  # their effects add up to the change in TPE
    cover: list[Cause] = field(default_factory=list)


def why_changed(result: Result, since: date | None = None) -> Comparison:
    """`result` against the one in force at the end of `since`, or else against the close before it."""
    earlier = Result.objects.filter(counter_party=result.counter_party_id).order_by(*NEWEST_FIRST)
    before = (
        earlier.filter(date__lte=since) if since else earlier.filter(date__lt=result.date, closing=True)
    ).first()
    new = Figure.from_json(result.explanation)
    if before is None:
        return Comparison(None, result, list(changes(None, new)))
    old = Figure.from_json(before.explanation)
    moved = list(changes(old, new))
    return Comparison(before, result, moved, exposure_causes(old, new), cover_changes(old, new))
