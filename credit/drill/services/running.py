"""Running a drill: the real services change scratch books, and only the findings are kept."""

import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction
from django.db.models import F

from credit.drill.models import Defaulter, Drill, Impact, Share
from credit.drill.rules import acl_after
from credit.drill.services.replay import PriceReplay, replay_prices
from credit.drill.services.waterfall import Outcome, run_ahead
from credit.services import Credit, Moment, assess
from settlements.billing.services.intake import book_due
from settlements.billing.services.statements import post_statements
from settlements.defaults.rulebook import METHOD
from settlements.defaults.rules.shares import METHODS
from settlements.defaults.services.bases import Bases
from settlements.defaults.services.forecasts import Cost, costs_by_method
from settlements.jobs.registry import DAILY, Waiting
from settlements.jobs.services import Day, report_progress
from settlements.jobs.services.closing import THE_CLOSE
from settlements.jobs.services.heartbeats import served_queues
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, total
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market, Participant
from settlements.store import insert_all, update_all
from settlements.store.snapshot import scratch_books

CLOSE_WAIT_SECONDS = 30  # for workers to finish a close; after that the job waits, and frees its worker
POLL_SECONDS = 0.2
_STEPS = ("unpaid", "collateral_drawn", "set_off", "fund_paid", "kept_apart")


@dataclass(frozen=True)
class Findings:
    """Rows that are worked out, and not yet stored."""

    drill: Drill
    defaulters: list[Defaulter]
    shares: list[Share]
    impacts: list[Impact]


def run_drill(drill: Drill) -> Drill:
    if findings := rehearse(drill):
        store_findings(findings)
    return drill


def rehearse(drill: Drill) -> Findings | None:
    """Work the drill out, unless it has run already. Raises Waiting while a day is half closed."""
    if drill.loss is not None:
        return None
    give_up = time.monotonic() + CLOSE_WAIT_SECONDS
    while True:
        if not _half_closed(drill.market):
            with scratch_books(drill.market) as market:
                if not _half_closed(market):  # a close may have begun since the last check
                    drill.market = market
                    return _simulate(drill)
        elif time.monotonic() < give_up and DAILY in served_queues():
            time.sleep(POLL_SECONDS)
        else:
            raise Waiting(THE_CLOSE)


@transaction.atomic
def store_findings(findings: Findings) -> None:
    if Drill.objects.select_for_update(no_key=True).get(pk=findings.drill.pk).loss is not None:
        return
    update_all(findings.defaulters, ["replay", *_STEPS, "loss"])
    insert_all(findings.shares)
    insert_all(findings.impacts)
    findings.drill.save()


def _half_closed(market: Market) -> bool:
    """Some of the open day's steps are on the books, and a drill would take them again."""
    return market.day_closes.filter(date=F("market__business_date")).exists()


def _simulate(drill: Drill) -> Findings:
    market = drill.market
    day = Day(market, market.business_date)
    defaulters = list(drill.defaulters.select_related("counter_party").order_by("pk"))
    failing = {defaulter.counter_party_id for defaulter in defaulters}
    book_due(market)
    report_progress(0, "credit as it stands")
    before = assess(Moment.now(market), list(market.counter_parties.exclude(pk__in=failing).order_by("pk")))
    replay = _replay(drill)
    report_progress(0.5, "the waterfall")
    post_statements(day)
    outcome = run_ahead(market, failing, replay)
    loss = total(waterfall["loss"] for waterfall in outcome.waterfalls.values())
    report_progress(0.9, "shares")
    costs = dict.fromkeys(METHODS, Cost({}, ""))
    if outcome.case and (shared := loss - outcome.on_revenue):
        costs = costs_by_method(Bases(market, outcome.last_day, day.rules), outcome.case, shared, failing)

    participants = {participant.code: participant for participant in market.participants.all()}
    replayed = _by_counter_party(
        participants,
        {code: replay.owed.get(one.pk, ZERO) for code, one in participants.items()} if replay else {},
    )
    for defaulter in defaulters:
        defaulter.replay = replayed[defaulter.counter_party_id]
        for name, amount in outcome.waterfalls[defaulter.counter_party_id].items():
            setattr(defaulter, name, amount)
    shares = [
        Share(
            drill=drill,
            participant=participants[code],
            method=method,
            amount=share.value,
            explanation=share.to_json(),
        )
        for method, cost in costs.items()
        for code, share in cost.shares.items()
    ]
    impacts = list(_impacts(drill, before, costs, participants, replayed, outcome, day.rules))
    drill.date, drill.method, drill.loss = day.date, day.rules[METHOD], loss
    drill.notes = (replay.notes if replay else []) + [
        f"{name}: {cost.note}" for name, cost in costs.items() if cost.note
    ]
    drill.explanation = Figure(
        "Loss", loss, "the defaulters' sum", parts=[*map(_explain, defaulters)]
    ).to_json()
    return Findings(drill, defaulters, shares, impacts)


def _replay(drill: Drill) -> PriceReplay | None:
    if not (drill.replay_from and drill.replay_to):
        return None
    open_day = drill.market.business_date
    drill.replay_onto = max(open_day, drill.replay_onto or open_day)
    return replay_prices(drill.market, drill.replay_from, drill.replay_to, drill.replay_onto)


def _by_counter_party(
    participants: Mapping[str, Participant], amounts: Mapping[str, Decimal]
) -> dict[int, Decimal]:
    sums: dict[int, Decimal] = defaultdict(lambda: ZERO)
    for code, amount in amounts.items():
        sums[participants[code].counter_party_id] += amount
    return sums


def _impacts(
    drill: Drill,
    before: Sequence[Credit],
    costs: Mapping[str, Cost],
    participants: Mapping[str, Participant],
    replayed: Mapping[int, Decimal],
    outcome: Outcome,
    rules: Rulebook,
) -> Iterator[Impact]:
    for method, cost in costs.items():
        if cost.failed:
            continue
        shares = _by_counter_party(participants, {code: share.value for code, share in cost.shares.items()})
        for credit in before:
            party, acl = credit.party, credit.terms["acl"]
            after = acl_after(
                credit.terms, party.first_priority_lien, replayed[party.pk], shares[party.pk], rules
            )
            yield Impact(
                drill=drill,
                counter_party=party,
                method=method,
                short_paid=outcome.short_paid.get(party.pk, ZERO),
                replay=replayed[party.pk],
                share=shares[party.pk],
                acl_before=acl,
                acl_after=after,
                pushed_over=acl >= 0 > after,
            )


def _explain(defaulter: Defaulter) -> Figure:
    return Figure(
        defaulter.counter_party.code,
        defaulter.loss,
        " − ".join(_STEPS),
        {name: getattr(defaulter, name) for name in _STEPS},
        note=f"Its invoices take in {defaulter.replay} for the replay." if defaulter.replay else "",
    )
