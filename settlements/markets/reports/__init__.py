from collections.abc import Iterable, Mapping
from typing import Any

from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, Request, by_counter_party, report
from settlements.kernel.rulebook import SETTINGS
from settlements.markets.reports import prices  # noqa: F401 (importing it declares them)
from settlements.markets.services import rulebook_for


@report(
    "counter-parties",
    columns=[
        "code",
        "name",
        c.Money("unsecured_limit"),
        c.Money("initial_liability"),
        "first_priority_lien",
        "email",
        c.Date("terminated"),
        c.Date("released"),
        c.Date("first_activity"),
        c.Date("first_invoice"),
        "merged_into",
    ],
    scope=by_counter_party("code"),
)
def counter_parties(request: Request) -> Iterable[Mapping[str, Any]]:
    """The Counter-Parties, in the layout of their import."""
    found = request.market.counter_parties.select_related("merged_into").order_by("code")
    return ({**vars(party), "merged_into": party.merged_into and party.merged_into.code} for party in found)


@report(
    "unsecured-limits",
    columns=["counter_party", c.Date("effective"), c.Money("amount"), "reason"],
    scope=by_counter_party(),
)
def unsecured_limits(request: Request) -> Iterable[tuple[Any, ...]]:
    """Each Counter-Party's unsecured limits, past and to come, in the layout of their import."""
    found = request.market.unsecured_limits.order_by("counter_party__code", "effective", "pk")
    rows = found.values_list("counter_party__code", "effective", "amount", "reason")
    holding = {row[:2]: row for row in rows}.values()
    return [(*row[:3], "" if request.counter_party else row[3]) for row in holding]


@report(
    "participants", columns=["code", "role", "counter_party", "name", "customer_id"], scope=by_counter_party()
)
def participants(request: Request) -> Iterable[tuple[Any, ...]]:
    """The participants, in the layout of their import."""
    found = request.market.participants.order_by("code")
    return found.values_list("code", "role", "counter_party__code", "name", "customer_id")


@report(
    "settings",
    columns=["setting", "value", "meaning", "source"],
    scope=PUBLIC,
    date="the day on which they hold; default: the open day",
)
def settings(request: Request) -> Iterable[tuple[str, ...]]:
    """The rulebook's settings."""
    rules = rulebook_for(request.market, request.date)
    return [(key, rules.text(each), each.help, each.source) for key, each in sorted(SETTINGS.items())]
