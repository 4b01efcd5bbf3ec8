from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from credit import (
    exports,  # noqa: F401 (it registers them)
    services,
)
from credit import rulebook as rb
from credit.imports import adder_layout, path_of
from credit.models import Result
from credit.rules.terms import COUNTS, EVERY_TERM, FACTORS, TERMS
from credit.services import adders, shadow
from credit.services.positions import positions
from settlements.defaults.services import share_warnings
from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, by_counter_party, report
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars, total
from settlements.markets.models import CounterParty
from settlements.markets.services import rulebook_for
from settlements.markets.services.markets import FIRST_YEAR, LAST_YEAR

Rows = Iterator[dict[str, Any]]
ONE_PARTY = c.Code("counter_party", optional=True, help="only this Counter-Party")
IN_FORCE = "the results in force at the end of this day; otherwise the newest"
MATCH = Decimal("0.0001")


def _parties(request: Request) -> list[CounterParty]:
    parties = request.market.counter_parties.order_by("code")
    if request.counter_party:
        parties = parties.filter(pk=request.counter_party.pk)
    code = request.params.get("counter_party")
    found = list(parties.filter(code=code) if code else parties)
    if code and not found:
        raise UserError(f"There is no Counter-Party {code} in {request.market}.")
    return found


def _results(request: Request, *, explained: bool = False) -> list[Result]:
    market, day, parties = request.market, request.day, _parties(request)
    if day > market.business_date or not market.last_closed:
        raise UserError(f"{day} is not closed in {market}: close it with `gridsettle run --through {day}`.")
    found = services.latest_results(market, request.date).filter(counter_party__in=parties)
    results = sorted(found.defer(None) if explained else found, key=lambda result: result.counter_party.code)
    newest = max((result.date for result in results), default=None)
    if parties and not results:
        request.warn(f"No credit was calculated up to {day}.")
    elif newest and request.date and newest < request.date:
        request.warn(f"No credit was calculated on {day}; these are the results of {newest}.")
    waiting = market.credit_recalculations.filter(counter_party__in=parties).count()
    if waiting and request.date in (None, market.business_date):
        request.warn(
            f"Inputs have changed for {waiting} of these since; their recalculation is still queued."
        )
    return results


def _credit_columns(request: Request) -> Sequence[c.Column | str]:
    runs = request.market.credit_runs.filter(date__lte=request.date or date.max).order_by("date", "pk")
    method = runs.values_list("method", flat=True).last() or rulebook_for(request.market)[rb.METHOD]
    terms = (
        c.Integer(term) if term in COUNTS else c.Number(term) if term in FACTORS else c.Money(term)
        for term in TERMS[method]
    )
    return [c.Date("date"), "counter_party", *terms, c.Money("unsecured_limit")]


@report("credit", columns=_credit_columns, parameters=[ONE_PARTY], scope=SELF, date=IN_FORCE)
def credit(request: Request) -> Rows:
    """Every term of each Counter-Party's exposure and available credit."""
    results = _results(request)
    terms = [{term: Decimal(value) for term, value in result.terms.items()} for result in results]
    sums = {term: total(own.get(term, ZERO) for own in terms) for term in EVERY_TERM}
    if mwh := sums["stand_in_mwh"]:
        request.warn(
            f"ACP stood in for missing prices in {mwh / sums['mwh']:.1%} of the weighted CRR hours: "
            f"{dollars(sums['stand_in'])} of the forward mark-to-market."
        )
    if mwh := sums["no_history_mwh"]:
        request.warn(
            f"{sums['no_history_crrs']:,.0f} of {sums['crrs']:,.0f} CRRs, {mwh / sums['mwh']:.1%} of the "
            "MWh, lack price history: such obligations are left out of PWA, and such options earn no credit."
        )
    if lacking := sum(bool(own.get("missing_inputs")) for own in terms):
        request.warn(
            f"Inputs are missing for {lacking:,} of these Counter-Parties. The notes of the "
            "credit-explanation report say which, and what stood in for them."
        )
    for warning in share_warnings(request.market, request.counter_party):
        request.warn(warning)
    for result, own in zip(results, terms, strict=True):
        head = {"date": result.date, "counter_party": result.counter_party.code}
        yield {**head, **own, "unsecured_limit": result.cover - result.collateral}


@report(
    "credit-explanation",
    columns=[c.Date("date"), "counter_party", "figure", "value", "formula", "inputs", "settings", "note"],
    parameters=[ONE_PARTY],
    scope=SELF,
    date=IN_FORCE,
)
def credit_explanation(request: Request) -> Rows:
    """How each figure of the `credit` report came about, from ACL down."""
    for result in _results(request, explained=True):
        for row in _tree(Figure.from_json(result.explanation), ""):
            yield {"date": result.date, "counter_party": result.counter_party.code, **row}


def _tree(figure: Figure, above: str) -> Rows:
    inputs, settings = (
        "; ".join(f"{k} = {v}" for k, v in one.items()) for one in (figure.inputs, figure.settings)
    )
    path = above + figure.name
    yield {
        "figure": path,
        "value": figure.value,
        "formula": figure.formula,
        "inputs": inputs,
        "settings": settings,
        "note": figure.note,
    }
    for part in figure.parts:
        yield from _tree(part, f"{path} / ")


@report(
    "credit-changes",
    columns=[
        "counter_party",
        c.Date("since"),
        c.Date("date"),
        "figure",
        c.Money("before"),
        c.Money("after"),
        c.Money("change"),
        "causes",
        c.Money("effect_on_tpe"),
    ],
    parameters=[
        ONE_PARTY,
        c.Date("since", optional=True, help="compare with this day, not the close before"),
    ],
    scope=SELF,
    date=IN_FORCE,
)
def credit_changes(request: Request) -> Iterator[tuple[Any, ...]]:
    """Why credit changed since the close before, term by term."""
    for result in _results(request, explained=True):
        found = services.why_changed(result, request.params.get("since"))
        head = (result.counter_party.code, found.before and found.before.date, result.date)
        effects = {one.path: one.effect for one in found.causes}
        listed = {one.path for one in found.changes}
        for one in (*found.changes, *(cause for cause in found.causes if cause.path not in listed)):
            moved = (one.before, one.after, one.difference)
            yield *head, " / ".join(one.path), *moved, "; ".join(one.causes), effects.get(one.path)


def _position_columns(request: Request) -> Sequence[c.Column | str]:
    current = rulebook_for(request.market)[rb.METHOD] == rb.CURRENT
    own = [c.Float("adder", places=4), "history"] if current else map(c.Money, ("acpe", "fmm", "stand_in"))
    terms = [c.Date("start"), c.Date("end"), c.Float("mw", places=1), c.Float("mwh", places=1)]
    return ["counter_party", "crr_id", "hedge_type", "source", "sink", "tou", *terms, *own, c.Money("fce")]


@report(
    "credit-positions",
    columns=_position_columns,
    parameters=[ONE_PARTY, c.Integer("top", optional=True, minimum=1, help="only so many")],
    scope=SELF,
)
def credit_positions(request: Request) -> Rows:
    """Each CRR's part of FCE as of the last close, largest first."""
    return positions(request.market, _parties(request), request.params.get("top"))


@report(
    "collateral-calls",
    columns=[
        c.Date("date"),
        "counter_party",
        c.Money("amount"),
        c.Date("due"),
        "status",
        c.Date("met"),
        c.Money("tpe"),
        c.Money("collateral"),
        c.Money("required"),
        "form",
        c.Money("short_in_form"),
    ],
    scope=by_counter_party(),
    date="only calls made up to this day",
)
def collateral_calls(request: Request) -> Iterator[tuple[Any, ...]]:
    """Collateral calls, and what has become of each."""
    calls = request.market.collateral_calls.filter(date__lte=request.date or date.max).order_by(
        "date", "counter_party__code"
    )
    yield from calls.values_list(
        "date",
        "counter_party__code",
        "amount",
        "due",
        "status",
        "met",
        "result__tpe",
        "result__collateral",
        "target",
        "result__form",
        "result__short_in_form",
    )


@report(
    "credit-warnings",
    columns=[c.Date("date"), "counter_party", c.Money("tpe"), c.Money("cover"), c.Date("ended")],
    scope=by_counter_party(),
    date="only warnings sent up to this day",
)
def credit_warnings(request: Request) -> Iterator[tuple[Any, ...]]:
    """Warnings that TPE had come near its cover."""
    sent = request.market.credit_warnings.filter(date__lte=request.date or date.max).order_by(
        "date", "counter_party__code"
    )
    yield from sent.values_list("date", "counter_party__code", "result__tpe", "result__cover", "ended")


@report(
    "adders",
    columns=[
        *(c.Date("target_date"), "source", "sink", "tou"),
        *(c.Float(name, places=4) for name in ("adder", "posted", "difference")),
        *("status", c.Float("coverage", places=4), c.Date("window_from"), c.Date("window_to")),
    ],
    parameters=[c.File("paths", adder_layout(posted=False), optional=True, help="an ERCOT adder file")],
    scope=SELF,
    date="the target date of the paths held or last posted; a file of paths brings its own",
)
def path_adders(request: Request) -> Rows:
    """Path adders calculated from three years of prices, beside the posted ones."""
    if (table := request.params.get("paths")) is not None:
        wanted = [(path_of(row), row.ACI99) for row in table.rows()]
    elif not FIRST_YEAR <= request.day.year <= LAST_YEAR:
        raise UserError(f"A target date is in a year from {FIRST_YEAR} to {LAST_YEAR}, not on {request.day}.")
    else:
        wanted = list(adders.paths_in_use(request.market, request.day, request.counter_party))
    computed, gaps = adders.compute_adders(request.market, [path for path, _ in wanted]), []
    for path, posted in wanted:
        own = computed[path]
        row = dict(zip(("target_date", "source", "sink", "tou"), path, strict=True)) | {
            "posted": posted,
            "coverage": own.coverage,
        }
        if own.window is None:
            yield row | {"status": "not enough history"}
            continue
        row |= {
            "adder": own.adder,
            "status": "computed",
            "window_from": own.window[0],
            "window_to": own.window[1],
        }
        if posted is not None:
            row["difference"] = gap = Decimal(f"{own.adder:.4f}") - posted
            gaps.append(abs(gap))
        yield row
    if lacking := sum(computed[path].window is None for path, _ in wanted):
        request.warn(f"{lacking:,} of {len(wanted):,} rows lack enough price history, and have no adder.")
    if gaps:
        matched = sum(gap <= MATCH for gap in gaps)
        request.warn(
            f"{matched:,} of {len(gaps):,} adders are within ${MATCH} of the posted one; "
            f"the largest gap is ${max(gaps):.4f}."
        )


@report(
    "shadow",
    columns=[
        c.Date("date"),
        "counter_party",
        "participant",
        "term",
        c.Money("operator"),
        c.Money("ours"),
        c.Money("difference"),
        "explanation",
    ],
    parameters=[
        c.Money("tolerance", default=ZERO, minimum=0, help="list only differences above so many dollars")
    ],
    scope=SELF,
    date="only this day's figures; otherwise every closed day's",
)
def shadow_differences(request: Request) -> Iterator[tuple[Any, ...]]:
    """Where the operator's figures differ from ours, largest first, each linked to its explanation."""
    compared = shadow.compare(request.market, request.date, request.counter_party)
    differing = [one for one in compared if abs(one.difference) > request.params["tolerance"]]
    request.warn(f"{len(differing):,} of the operator's {len(compared):,} figures differ from ours.")
    for one in differing:
        meta = one.record and one.record._meta
        link = (
            f"/admin/{meta.app_label}/{meta.model_name}/{one.record.pk}/change/"
            if one.record and meta
            else None
        )
        yield (
            one.date,
            one.counter_party,
            one.participant,
            one.term,
            one.operator,
            one.ours,
            one.difference,
            link,
        )


@report(
    "rulebooks",
    columns=[
        c.Date("date"),
        "counter_party",
        "term",
        c.Money("ercot_classic"),
        c.Money("ercot_2026"),
        c.Money("difference"),
    ],
    parameters=[ONE_PARTY],
    scope=SELF,
    date="the last closed day, which is the only one that can be recalculated",
)
def both_rulebooks(request: Request) -> Iterator[tuple[Any, ...]]:
    """One book's credit under `ercot-classic` and `ercot-2026`, term by term."""
    market, day = request.market, request.day
    if day != market.last_closed:
        raise UserError(
            f"The rulebooks can be compared only on the last closed day ({market.last_closed or 'none yet'})."
        )
    for old, new in shadow.under_both_rulebooks(market, day, _parties(request)):
        for term in EVERY_TERM:
            then, now = old.terms.get(term), new.terms.get(term)
            yield day, old.party.code, term, then, now, None if then is None or now is None else now - then
