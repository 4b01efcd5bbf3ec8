"""Every Counter-Party, the riskiest first."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.core.paginator import Paginator
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from config.console.markets import market_of_page
from credit.models import Result
from credit.services import latest_results
from settlements.access.callers import Caller, caller_of
from settlements.defaults.models import Breach, Case
from settlements.kernel.money import ZERO
from settlements.markets.models import Market
from settlements.web.resources import resource_for, visible
from settlements.web.site import site

PER_PAGE = 50
# A gauge runs to this many times the cover, so that an excess shows beyond the mark.
GAUGE_SPAN = Decimal("1.25")


@dataclass
class WatchListRow:
    result: Result
    trouble: str
    moved: Decimal | None = None  # TPE, since the close before

    @property
    def shortage(self) -> Decimal:
        return shortage(self.result)

    @property
    def gauge(self) -> Decimal:
        used = self.result.used
        return Decimal(self.result.tpe > 0) if used is None else used / GAUGE_SPAN


def shortage(result: Result) -> Decimal:
    return max(ZERO, result.required - result.collateral)


def ranked(market: Market, caller: Caller) -> list[WatchListRow]:
    """Those short of the most collateral, then those in breach, then by how much of their cover is used."""
    breaches = visible(Breach, caller).filter(market=market, cured_on=None)
    cases = visible(Case, caller).filter(market=market, closed_on=None).exclude(declared_on=None)
    trouble = dict.fromkeys(breaches.values_list("counter_party", flat=True), "In breach")
    trouble |= dict.fromkeys(cases.values_list("counter_party", flat=True), "In default")
    results = resource_for(Result).narrow(latest_results(market), caller).defer("terms")
    return sorted(
        (WatchListRow(result, trouble.get(result.counter_party_id, "")) for result in results),
        key=lambda one: (
            -shortage(one.result),
            not one.trouble,
            -(one.result.used or 0),
            one.result.counter_party.code,
        ),
    )


def with_moves(shown: Sequence[WatchListRow]) -> Sequence[WatchListRow]:
    before = Result.objects.filter(
        counter_party=OuterRef("counter_party"), date__lt=OuterRef("date"), closing=True
    ).order_by("-date", "-id")
    results = Result.objects.filter(pk__in=[one.result.pk for one in shown])
    earlier = dict(results.annotate(was=Subquery(before.values("tpe")[:1])).values_list("pk", "was"))
    for one in shown:
        if (was := earlier[one.result.pk]) is not None:
            one.moved = one.result.tpe - was
    return shown


def exposure(request: HttpRequest) -> HttpResponse:
    if (market := market_of_page(request)) is None:
        return redirect("admin:index")
    caller, text = caller_of(request), request.GET.get("q", "").strip()
    found = [
        one
        for one in ranked(market, caller)
        if text.casefold() in f"{one.result.counter_party} {one.result.counter_party.name}".casefold()
    ]
    page = Paginator(found, PER_PAGE).get_page(request.GET.get("page"))
    context = {"market": market, "text": text, "page": page, "watched": with_moves(list(page))}
    return site.page(request, "console/exposure.html", "Exposure", **context)


# The first release's name.
Watched = WatchListRow
