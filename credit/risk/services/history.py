"""A risk run: today's CRRs and volumes on every window of past prices."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from credit.forecast.rules.estimates import WEEKS_BACK
from credit.risk.models import PACKED, RiskResult, RiskRun, RiskWindow
from credit.risk.rules.energy import price_row
from credit.risk.rules.paths import PathReplay, price_table
from credit.risk.rules.windows import Tally, tail_of
from credit.risk.services.requests import Findings, participants_in
from credit.risk.services.volumes import expected_volumes, stand_in_note
from credit.rules.adders import chunks
from credit.services.exposure import as_book
from crr.rules.arrays import FloatArray, IntArray
from crr.services import load_crrs
from crr.services.prices import settlement_prices
from settlements.billing.services import collateral_held
from settlements.energy.services.prices import day_prices
from settlements.jobs.services import report_progress
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, from_cents, to_cents
from settlements.kernel.months import each_day
from settlements.markets.models import CounterParty
from settlements.markets.services.points import FLOWGATE, count_points
from settlements.store.snapshot import snapshot

DAYS_AT_ONCE = 32


def measure(run: RiskRun) -> Findings:
    with snapshot():
        market = run.market
        market.refresh_from_db()
        run.date, run.notes, members = market.business_date, [], participants_in(run)
        owners, history = np.array([*members], np.int64), list(each_day(run.first, run.last))
        horizon = list(each_day(run.date, run.date + timedelta(run.horizon - 1)))
        tallies = [replay(run, owners, horizon, history) for replay in (_replay_crrs, _replay_energy)]
        everyone = [run.counter_party] if run.counter_party else market.counter_parties.order_by("code")
        parties, held = list(everyone), collateral_held(market)

    of_party, results = np.array([*members.values()], np.int64), []
    for party in parties:
        own = of_party == party.pk
        cents = np.array([tally.cents[own].sum(axis=0) for tally in tallies])
        unpriced = np.sum([tally.unpriced[own].sum(axis=0) for tally in tallies], axis=0)
        results.append(_result(run, party, cents, unpriced, held.get(party.code, ZERO)))
    if lacking := sum(bool(result.unpriced_mwh) for result in results):
        whose = "" if run.counter_party else f" of {lacking:,} Counter-Parties"
        run.notes.append(
            f"Some MWh{whose} have no prices. Their risk is not in these losses, and is not nil."
        )
    if not any(tally.cents.any() or tally.unpriced.any() for tally in tallies):
        run.notes.append(f"No CRR or volume changes in value from {horizon[0]} to {horizon[-1]}.")
    return Findings(run, [results, [] if run.counter_party or not results else list(_windows(run, results))])


def _replay_crrs(run: RiskRun, owners: IntArray, horizon: Sequence[date], history: Sequence[date]) -> Tally:
    market, tally = run.market, Tally(len(owners), len(run.starts))
    crrs = load_crrs(market, first=horizon[0], last=horizon[-1], owners=owners.tolist())
    if not len(crrs):
        return tally
    points, lacking = count_points(market), []
    columns = points + 1 + count_points(market, FLOWGATE)
    book = as_book(crrs, np.searchsorted(owners, crrs.owner), points)
    replay = PathReplay(book, horizon[0], horizon[-1], tally)
    for days in chunks(np.arange(len(history)), DAYS_AT_ONCE):
        report_progress(0.7 * days[0] / len(history), f"CRRs on the prices of {history[days[0]]}")
        alike: dict[int, dict[int, FloatArray]] = {}  # by the periods in an hour
        for at in days.tolist():
            basis = settlement_prices(market, history[at])
            table = price_table(basis.prices, columns)
            if not basis.has_points:
                lacking.append(history[at])
                table[:] = np.nan
            alike.setdefault(table.shape[2], {})[at] = table
        for tables in alike.values():
            replay.add(np.array([*tables]), np.stack([*tables.values()], axis=-1))
    if lacking:
        run.notes.append(
            f"{len(lacking):,} of {len(history):,} days have no prices; the first is {lacking[0]}."
        )
    return tally


def _replay_energy(run: RiskRun, owners: IntArray, horizon: Sequence[date], history: Sequence[date]) -> Tally:
    tally, stood_in = Tally(len(owners), len(run.starts)), 0
    volumes, notes = expected_volumes(run.market, owners, horizon)
    for at, past in enumerate(history if volumes else ()):
        report_progress(0.7 + 0.3 * at / len(history), f"energy on the prices of {past}")
        prices, dam_only = price_row(day_prices(run.market, past), past)
        stood_in += dam_only
        for one in volumes:
            _, change, unpriced = one.settle(prices)
            for offset in one.offsets:
                tally.add(offset, np.array([at]), change[:, None], unpriced[:, None])
    metered = {int(who) for one in volumes for who in owners[np.diff(one.mwh.indptr) > 0]}
    run.notes += notes + stand_in_note(stood_in) + _not_repriced(run, {*owners.tolist()} - metered)
    return tally


def _not_repriced(run: RiskRun, participants: set[int]) -> list[str]:
    """Otherwise a retailer that has only statements would seem to run no risk."""
    since = run.market.business_date - timedelta(weeks=WEEKS_BACK)
    stated = run.market.statements.filter(
        participant__in=participants, operating_day__gte=since, withdrawn=None, computed=None
    )
    if not (count := stated.values("participant").distinct().count()):
        return []
    return [
        f"The energy of {count:,} participant{'s' * (count > 1)} with statements but no volumes is not in "
        "these losses. A forecast or a drill that replays the worst window estimates it."
    ]


def _result(
    run: RiskRun, party: CounterParty, cents: IntArray, unpriced: FloatArray, collateral: Decimal
) -> RiskResult:
    tail = tail_of(cents.sum(axis=0))
    start, uncovered = run.first + timedelta(tail.worst_window), max(ZERO, tail.worst - collateral)
    crrs, energy = map(from_cents, cents[:, tail.worst_window])
    worst = Figure(
        "Worst loss",
        tail.worst,
        "what its CRRs would owe + the change in its energy bill",
        {"prices from": start, "replayed from": run.date, "days": run.horizon},
        parts=[Figure("CRRs", crrs), Figure("Change in the energy bill", energy)],
        note=f"{unpriced[tail.worst_window]:,.1f} MWh have no price." if unpriced[tail.worst_window] else "",
    )
    parts = [worst, Figure("Collateral", collateral)]
    return RiskResult(
        run=run,
        counter_party=party,
        windows=cents.shape[1],
        var_99=tail.var_99,
        es_99=tail.es_99,
        worst=tail.worst,
        worst_from=start,
        collateral=collateral,
        uncovered=uncovered,
        unpriced_mwh=Decimal(f"{unpriced.max():.1f}"),
        explanation=Figure("Uncovered", uncovered, "max(0, worst loss − collateral)", parts=parts).to_json(),
        packed=cents.astype(PACKED).tobytes(),
    )


def _windows(run: RiskRun, results: Sequence[RiskResult]) -> Iterator[RiskWindow]:
    beyond = np.array([result.cents.sum(axis=0) - to_cents(result.collateral) for result in results])
    for start, uncovered in zip(run.starts, np.maximum(beyond, 0).T, strict=True):
        two = [at for at in np.argsort(-uncovered, kind="stable")[:2] if uncovered[at]]
        largest, second, *_ = *(results[at].counter_party for at in two), None, None
        yield RiskWindow(
            run=run,
            start=start,
            uncovered=from_cents(uncovered.sum()),
            two_largest=from_cents(uncovered[two].sum()),
            parties=int(np.count_nonzero(uncovered)),
            largest=largest,
            second=second,
        )
