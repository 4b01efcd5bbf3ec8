"""Running a drill: the real services change scratch books, and only the findings are kept."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import F

from credit.drill.models import Defaulter, Drill, Impact, Share
from credit.drill.rules import acl_after
from credit.drill.services.shock import Shock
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
_BILLED = {"replay": "the replay", "energy": "repriced energy", "liquidation": "the liquidation"}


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
    update_all([one for one in findings.defaulters if one.pk], [*_BILLED, *_STEPS, "loss"])
    insert_all([one for one in findings.defaulters if not one.pk])
    insert_all(findings.shares)
    insert_all(findings.impacts)
    findings.drill.save()


def _half_closed(market: Market) -> bool:
    """Some of the open day's steps are on the books, and a drill would take them again."""
    return market.day_closes.filter(date=F("market__business_date")).exists()


def _simulate(drill: Drill) -> Findings:
    market = drill.market
    defaulters = list(drill.defaulters.select_related("counter_party").order_by("pk"))
    named = [defaulter.counter_party_id for defaulter in defaulters]
    book_due(market)
    report_progress(0, "credit as it stands")
    before = assess(Moment.now(market), list(market.counter_parties.exclude(pk__in=named).order_by("pk")))
    post_statements(Day(market, market.business_date))
    shock = Shock(drill)
    for number in range(1, drill.rounds + 1):
        report_progress(0.6 + 0.4 * (number - 1) / drill.rounds, f"the waterfall, round {number}")
        with transaction.atomic():  # each round starts from the same books, with more defaulters
            findings = _round(drill, defaulters, before, shock)
            transaction.set_rollback(True)
        pushed = [
            one.counter_party for one in findings.impacts if one.pushed_over and one.method == drill.method
        ]
        if not pushed or number == drill.rounds:
            break
        defaulters += [Defaulter(drill=drill, counter_party=party, round=number + 1) for party in pushed]
    if pushed and number > 1:
        drill.notes.append(f"It stops after round {number}, with {len(pushed)} more pushed over.")
    return findings


def _round(drill: Drill, defaulters: list[Defaulter], before: Sequence[Credit], shock: Shock) -> Findings:
    market = drill.market
    day, failing = Day(market, market.business_date), {one.counter_party_id for one in defaulters}
    sales, notes = ({}, []) if drill.discount is None else shock.remainder.sale(failing, drill.discount)
    outcome = run_ahead(market, failing, shock.billed(sales))
    loss = total(waterfall["loss"] for waterfall in outcome.waterfalls.values())
    costs = dict.fromkeys(METHODS, Cost({}, ""))
    if outcome.case and (shared := loss - outcome.on_revenue):
        costs = costs_by_method(Bases(market, outcome.last_day, day.rules), outcome.case, shared, failing)

    participants = {participant.code: participant for participant in market.participants.all()}
    amounts = dict(zip(_BILLED, map(shock.by_party, (shock.crrs, shock.energy, sales)), strict=True))
    for defaulter in defaulters:
        party = defaulter.counter_party_id
        for name, amount in (
            {name: own[party] for name, own in amounts.items()} | outcome.waterfalls[party]
        ).items():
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
    survivors = [credit for credit in before if credit.party.pk not in failing]
    impacts = list(_impacts(drill, survivors, costs, participants, shock, outcome, day.rules))
    drill.date, drill.method, drill.loss = day.date, day.rules[METHOD], loss
    drill.notes = shock.notes + notes + [f"{name}: {cost.note}" for name, cost in costs.items() if cost.note]
    drill.explanation = Figure(
        "Loss", loss, "the defaulters' sum", parts=[*map(_explain, defaulters)]
    ).to_json()
    return Findings(drill, defaulters, shares, impacts)


def _impacts(
    drill: Drill,
    before: Sequence[Credit],
    costs: Mapping[str, Cost],
    participants: Mapping[str, Participant],
    shock: Shock,
    outcome: Outcome,
    rules: Rulebook,
) -> Iterator[Impact]:
    crrs, energy = shock.by_party(shock.crrs), shock.by_party(shock.energy)
    for method, cost in costs.items():
        if cost.failed:
            continue
        shares = shock.by_party({participants[code].pk: share.value for code, share in cost.shares.items()})
        for credit in before:
            party, acl = credit.party, credit.terms["acl"]
            owed, fce = crrs[party.pk] + energy[party.pk], shock.fce(party.pk, credit.terms["fce"])
            after = acl_after(credit.terms, party.first_priority_lien, owed, shares[party.pk], rules, fce)
            yield Impact(
                drill=drill,
                counter_party=party,
                method=method,
                short_paid=outcome.short_paid.get(party.pk, ZERO),
                replay=crrs[party.pk],
                energy=energy[party.pk],
                fce_change=fce - credit.terms["fce"],
                share=shares[party.pk],
                acl_before=acl,
                acl_after=after,
                pushed_over=acl >= 0 > after,
            )


def _explain(defaulter: Defaulter) -> Figure:
    billed = [
        f"{amount} for {what}" for name, what in _BILLED.items() if (amount := getattr(defaulter, name))
    ]
    return Figure(
        defaulter.counter_party.code,
        defaulter.loss,
        " − ".join(_STEPS),
        {name: getattr(defaulter, name) for name in _STEPS},
        note=f"Its invoices take in {', '.join(billed)}." if billed else "",
    )
