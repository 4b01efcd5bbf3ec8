"""Computed statements by interval, their explanations, and what differs between two runs."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.db.models import Max

from settlements.billing.rules import RUNS, statement_date
from settlements.energy.models import ComputedStatement, EnergyRun
from settlements.energy.rules.catalog import DAM, RTM
from settlements.energy.rules.engine import charge_types, title_of, total_of
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.services.comparing import changed_amounts, changed_inputs, find_run, run_before
from settlements.energy.services.due import days_to_review
from settlements.energy.services.explaining import explain_amount, flattened
from settlements.energy.services.issuing import amounts_of
from settlements.energy.services.schedule import revision, true_up_waits_for
from settlements.energy.services.sources import Sources
from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, SELF, Request, report
from settlements.jobs.services import Day, Waiting
from settlements.kernel.errors import UserError
from settlements.kernel.money import from_cents

Rows = Iterator[tuple[Any, ...]]
OPERATING_DAY = "the operating day; default: the latest that has been settled"
PERIOD = ("hour_ending", "interval", "repeated_hour")
STREAM = c.Choice("stream", (DAM, RTM), optional=True, help="default: both")
PARTICIPANT = c.Code("participant", optional=True, help="only this participant's")
RUN = c.Text("run", optional=True, help="as in final, or final:2 for one version; default: the latest")
BEFORE = c.Text("before", optional=True, help="the run to compare it with; default: the one before")


@report(
    "energy-amounts",
    columns=[
        c.Date("operating_day"),
        "participant",
        "stream",
        "run",
        "version",
        "charge_type",
        *PERIOD,
        c.Money("amount"),
    ],
    parameters=[STREAM, RUN, PARTICIPANT, c.Code("charge_type", optional=True, help="only this one")],
    scope=SELF,
    date=OPERATING_DAY,
)
def energy_amounts(request: Request) -> Rows:
    """A day's computed statements, by charge type and hour or interval."""
    codes, wanted = _participants(request), (request.params["charge_type"] or "").upper()
    for run in _runs(request):
        for warning in () if request.counter_party else run.warnings:
            request.warn(f"{run}: {warning}")
        for who, own in sorted(amounts_of(run, codes).items(), key=lambda pair: codes[pair[0]]):
            for name in (name for name in own if wanted in ("", name.upper())):
                what = run.operating_day, codes[who], run.stream, run.run, run.version, name
                for period, cents in zip(
                    periods_in(run.operating_day, len(own[name])), own[name], strict=True
                ):
                    yield *what, *_period(period), from_cents(cents)


@report(
    "energy-explanation",
    columns=["depth", "figure", "value", "formula", "inputs", "note"],
    parameters=[
        c.Code("charge_type"),
        c.Code("participant", optional=True, help="needed where several have the charge type"),
        c.Integer("hour_ending", optional=True, minimum=1, maximum=24, help="default: the day's sum"),
        c.Integer("interval", optional=True, minimum=1, maximum=4),
        c.Flag("repeated_hour", default=False),
        STREAM,
        RUN,
    ],
    scope=SELF,
    date=OPERATING_DAY,
)
def energy_explanation(request: Request) -> Rows:
    """One amount's formula with the values that its run read, down to where each came from."""
    asked, codes = request.params, _participants(request)
    name = asked["charge_type"]
    found = [
        (run, who)
        for run in _runs(request)
        for who, own in amounts_of(run, codes).items()
        if name.upper() in map(str.upper, own)
    ]
    if not found:
        raise UserError(f"No such statement has the charge type {name}. The report `charges` lists them.")
    if len(found) > 1:
        raise UserError(f"{len(found):,} statements have {name}. Give the participant and the stream.")
    [(run, who)] = found
    own = ComputedStatement.objects.filter(run__operating_day=run.operating_day, run__stream=run.stream)
    computed = own.filter(participant=who, run__lte=run.pk).latest("run_id")
    computed.run = run  # a revision that left its amounts alone may still have read other values
    figure = explain_amount(
        computed, name, Period(*(asked[key] for key in PERIOD)), not request.counter_party
    )
    for depth, one in flattened(figure):
        inputs = "; ".join(f"{key} = {value}" for key, value in {**one.inputs, **one.settings}.items())
        yield depth, one.name, one.value, one.formula, inputs, one.note


@report(
    "energy-comparison",
    columns=["participant", "stream", "charge_type", *PERIOD, *map(c.Money, ("before", "after", "change"))],
    parameters=[STREAM, RUN, BEFORE, PARTICIPANT],
    scope=SELF,
    date=OPERATING_DAY,
)
def energy_comparison(request: Request) -> Rows:
    """The amounts that differ between two runs of a day."""
    for before, after in _pairs(request):
        for one in changed_amounts(before, after, _participants(request)):
            change = (one.after or 0) - (one.before or 0)
            yield one.participant, after.stream, one.name, *_period(one.period), one.before, one.after, change


@report(
    "energy-input-changes",
    columns=["participant", "stream", "name", "place", *PERIOD, "before", "after"],
    parameters=[STREAM, RUN, BEFORE, PARTICIPANT],
    scope=SELF,
    date=OPERATING_DAY,
)
def energy_input_changes(request: Request) -> Rows:
    """The determinants, prices, imported lines and market totals that differ between two runs of a day."""
    for before, after in _pairs(request):
        for one in changed_inputs(before, after, _participants(request)):
            yield one.participant, after.stream, one.name, one.place, *_period(one.period), *one[-2:]


@report(
    "energy-runs",
    columns=[
        c.Date("operating_day"),
        "stream",
        "run",
        "version",
        c.Date("date"),
        "statements",
        "reason",
        "warnings",
    ],
    parameters=[c.Date("from", optional=True, help="the first operating day to include")],
    date="the last operating day to include",
)
def energy_runs(request: Request) -> Rows:
    """The runs that have been computed, with their warnings. It warns of those that are held back."""
    market, limits = request.market, {"gte": request.params["from"], "lte": request.date}
    runs = market.energy_runs.filter(**{f"operating_day__{key}": day for key, day in limits.items() if day})
    shown = ("operating_day", "stream", "run", "version", "date", "statements", "reason", "warnings")
    for *row, warnings in runs.order_by("operating_day", "stream", "pk").values_list(*shown):
        yield *row, " ".join(warnings)
    today = Day(market, market.business_date)
    for day in days_to_review(today):
        sources = Sources(today, day)
        is_due = statement_date(RTM, RUNS[-1], day, today.rules, today.calendars) <= today.date
        if is_due and all(run.run != RUNS[-1] for run in sources.runs):
            if lacking := true_up_waits_for(today, day):
                request.warn(f"The True-Up for {day} waits: {lacking}.")
            continue
        with suppress(Waiting):
            if (planned := revision(sources, RTM)) and planned.held_by:
                request.warn(f"The resettlement of {day} is held back: {planned.held_by}.")


@report("charge-types", columns=["charge_type", "stream", "title", "section", "formula"], scope=PUBLIC)
def computed_charge_types(request: Request) -> Rows:
    """The charge types that are computed from determinants."""
    for one in (*charge_types(DAM), *charge_types(RTM)):
        share = f" × {one.shared_by} ÷ {total_of(one.shared_by)}" if one.shared_by else ""
        yield one.name, one.stream, title_of(one.name), one.section, one.text + share


def _participants(request: Request) -> dict[int, str]:
    """To a Counter-Party, another's code is just an unknown one."""
    owner, code = request.counter_party or request.market, request.params["participant"]
    found = {pk: own for pk, own in owner.participants.values_list("pk", "code") if code in (None, own)}
    if code and not found:
        raise UserError(f"There is no participant {code} in {owner}.")
    return found


def _runs(request: Request) -> list[EnergyRun]:
    """The run asked for, of each stream that has it."""
    market, name, streams = request.market, request.params["run"], [request.params["stream"]]
    streams = list(filter(None, streams)) or [DAM, RTM]
    made = market.energy_runs.filter(stream__in=streams, statements__gt=0)
    if not (day := request.date or made.aggregate(last=Max("operating_day"))["last"]):
        request.warn("No statement has been computed from determinants yet.")
        return []
    runs, errors = [], []
    for stream in streams:
        try:
            runs.append(find_run(market, day, stream, name))
        except UserError as error:
            errors.append(error)
    if not runs and name:
        raise errors[-1]
    if not runs:
        request.warn(f"No statement for {day} has been computed from determinants.")
    return runs


def _pairs(request: Request) -> Iterator[tuple[EnergyRun, EnergyRun]]:
    runs, name = _runs(request), request.params["before"]
    for run in runs:
        try:
            before = find_run(run.market, run.operating_day, run.stream, name) if name else run_before(run)
        except UserError:
            if run is runs[-1]:  # the DAM has no Final, and need not have the run that was named
                raise
            continue
        if before:
            yield before, run
        else:
            request.warn(f"{run} is the day's first, so there is nothing to compare it with.")


def _period(period: Period) -> tuple[Any, ...]:
    return period.hour_ending, period.interval, period.hour_ending and ("Y" if period.repeated_hour else "N")
