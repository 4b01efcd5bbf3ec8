from collections.abc import Iterable, Iterator
from typing import Any

from settlements.billing.models import CollateralKind
from settlements.collateral.models import InstrumentEntry
from settlements.collateral.services.issuers import BOND, LETTER, LimitUse, Standing
from settlements.collateral.services.register import in_force, unregistered
from settlements.collateral.services.watching import warnings
from settlements.files import columns as c
from settlements.files.reporting import Request, by_counter_party, report
from settlements.kernel.money import ZERO

Row = tuple[Any, ...]


@report(
    "instruments",
    columns=[
        "instrument",
        "counter_party",
        "kind",
        "issuer",
        "rating",
        c.Date("date"),
        c.Date("expires"),
        c.Money("amount"),
        c.Money("expired"),
        "status",
        "warnings",
    ],
    scope=by_counter_party(),
)
def instruments(request: Request) -> Iterator[Row]:
    """Letters of credit, surety bonds and guarantees: what each counts for now, and its warnings."""
    market, said = request.market, dict[int, list[str]]()
    standing = Standing(market)
    for concern in warnings(market, market.instruments.all()):
        said.setdefault(concern.instrument.pk, []).append(concern.text)
    found = market.instruments.select_related("counter_party", "issuer", "posting")
    for one in found.order_by("counter_party__code", "reference"):
        issuer = (one.issuer.code, standing.rating(one.issuer)) if one.issuer else ("", "")
        terms = one.date, one.expires, one.amount, one.lapsed, one.status
        yield one.reference, one.counter_party.code, one.kind, *issuer, *terms, " ".join(said.get(one.pk, ()))
    for (code, kind), rest in sorted(unregistered(market).items()):
        if rest:
            why = "No instrument is on file for this amount. It still counts."
            yield "", code, kind, "", "", None, None, rest, ZERO, "in force", why


@report(
    "instrument-entries",
    columns=[
        c.Date("date"),
        "instrument",
        "counter_party",
        "event",
        c.Money("amount"),
        "invoice",
        "movement",
        "amendment",
        "correction",
    ],
    scope=by_counter_party(),
    date="the last date to include",
)
def instrument_entries(request: Request) -> Iterable[Row]:
    """Each instrument's postings, releases, draws, expiry and renewal."""
    found = InstrumentEntry.objects.filter(instrument__market=request.market).order_by("pk")
    if request.date:
        found = found.filter(date__lte=request.date)
    what = "date", "instrument__reference", "instrument__counter_party__code", "kind", "amount"
    why = (
        "application__invoice__number",
        "movement__reference",
        "amendment__reference",
        "correction__reference",
    )
    return found.values_list(*what, *why)


@report(
    "issuer-limits",
    columns=[
        "issuer",
        "group",
        "rating",
        "kind",
        "counter_party",
        c.Money("used"),
        c.Money("limit"),
        c.Money("available"),
        "basis",
    ],
)
def issuer_limits(request: Request) -> Iterator[Row]:
    """How much of each limit on an issuer, an insurer or an insurer group is used."""
    market = request.market
    standing, bonds = Standing(market), list(in_force(market, kind=BOND))
    for issuer in market.issuers.order_by("code"):
        who = issuer.code, issuer.group, standing.rating(issuer)
        own = [use for one in bonds if one.issuer == issuer for use in standing.limits(one)]
        uses: list[tuple[str, LimitUse]] = [
            (BOND, use) for use in sorted(set(own), key=lambda use: use.counter_party)
        ]
        letters = standing.letter_limit(issuer)
        if letters and (letters.used or issuer.net_worth is not None):
            uses.insert(0, (LETTER, letters))
        for kind, use in uses:
            yield *who, kind, use.counter_party, use.used, use.limit, use.limit - use.used, use.basis
        if not letters and (used := standing.used(LETTER, issuer)):
            yield *who, LETTER, "", used, None, None, "no rating is on file"
        if used := standing.used(CollateralKind.GUARANTEE, issuer):
            yield *who, CollateralKind.GUARANTEE.value, "", used, None, None, "guarantees have no limit"


@report(
    "collateral-interest",
    columns=[
        "counter_party",
        c.Month("month"),
        c.Money("mean_balance"),
        c.Money("amount"),
        c.Date("credited"),
    ],
    scope=by_counter_party(),
    date="the last date to include",
)
def collateral_interest(request: Request) -> Iterable[Row]:
    """Interest credited to cash collateral. A second row for a month adjusts the first."""
    found = request.market.cash_interest.order_by("month", "counter_party__code", "pk")
    if request.date:
        found = found.filter(credited__lte=request.date)
    return found.values_list("counter_party__code", "month", "mean_balance", "amount", "credited")
