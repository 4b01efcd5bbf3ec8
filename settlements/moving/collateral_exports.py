"""Instruments, their issuers and the yields, as the imports that carry them to new books."""

from collections.abc import Iterable
from typing import Any

from settlements.collateral.services.register import in_force
from settlements.files.reporting import Request
from settlements.moving.exporting import export

Rows = Iterable[Any]


@export("issuers", "issuer name net_worth size group agency rating effective")
def issuers(request: Request) -> Rows:
    found = request.market.issuers.order_by("code", "ratings__agency", "ratings__effective")
    ratings = "ratings__agency", "ratings__rating", "ratings__effective"
    return found.values_list("code", "name", "net_worth", "size", "group", *ratings)


@export("held-instruments", "reference counter_party kind amount issuer expires over_limit_since")
def held_instruments(request: Request) -> Rows:
    terms = "kind", "amount", "issuer__code", "expires", "over_limit_since"
    return in_force(request.market).values_list("reference", "counter_party__code", *terms)


@export("instrument-amendments", "reference instrument date change expires issuer")
def amendments_to_come(request: Request) -> Rows:
    waiting = request.market.amendments.filter(taken=None, reversed_by=None).order_by("date", "reference")
    for one in waiting.filter(instrument__lapsed__gt=0):
        request.warn(f"{one} is left out, since {one.instrument} has expired. Post it as a new instrument.")
    terms = "date", "change", "expires", "issuer__code"
    return waiting.filter(instrument__lapsed=0).values_list("reference", "instrument__reference", *terms)


@export("collateral-yields", "effective annual_rate")
def yields(request: Request) -> Rows:
    found = list(request.market.cash_yields.order_by("effective").values_list("effective", "annual_rate"))
    if any(rate for _, rate in found):
        request.warn("Interest that cash collateral has earned, but that is not yet credited, is left out.")
    return found
