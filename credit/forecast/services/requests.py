"""Asking for a forecast, keeping it, and refreshing the base case."""

from datetime import date, timedelta
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import Max

from credit.forecast.models import Forecast, ForecastDay, ScenarioFile
from credit.forecast.rulebook import ALWAYS, DAYS, KEEP_DAYS, LIVE, REFRESH
from credit.forecast.rules import wording
from credit.forecast.services.scenarios import Scenario, check
from settlements.jobs.registry import ANALYSIS
from settlements.jobs.services import Day, enqueue
from settlements.jobs.services.days import may_close
from settlements.jobs.services.heartbeats import served_queues
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import rulebook_for
from settlements.notices.services import Letter, notify_all
from settlements.store import fetch, insert_all
from settlements.store.snapshot import in_snapshot

if TYPE_CHECKING:
    from credit.forecast.services.running import Outlook

RUN, REFRESH_BASE = "forecast", "forecast-base"
MOST_WAITING = 3  # of one participant's forecasts
KEPT = 50  # of one participant's forecasts, or the staff's
NAME_LENGTH = 100
_UNFINISHED = ("pending", "running", "waiting")
_BASE_LOCK = 0x66637374


def usual_end(market: Market) -> date:
    return market.business_date + timedelta(rulebook_for(market)[DAYS] - 1)


@transaction.atomic
def request_forecast(
    market: Market,
    through: date,
    party: CounterParty | None,
    scenario: Scenario,
    name: str = "",
    user: Any = None,
    owner: CounterParty | None = None,
) -> Forecast:
    """Queue a forecast. `owner` is the participant that asks, which can forecast only itself."""
    check(market, through, scenario, owner)
    waiting = market.forecasts.filter(owner=owner, job__status__in=_UNFINISHED)
    if owner and waiting.count() >= MOST_WAITING:
        raise UserError(f"{MOST_WAITING} of your forecasts are still to run. Ask again when one is done.")
    forecast = record(market, through, owner or party, scenario, name, requested_by=user, owner=owner)
    forecast.job = enqueue(market, RUN, forecast.pk, requested_by=user)
    forecast.save(update_fields=["job"])
    return forecast


def record(
    market: Market, through: date, party: CounterParty | None, scenario: Scenario, name: str, **more: Any
) -> Forecast:
    if len(name) > NAME_LENGTH or not name.isprintable():
        raise UserError(f"A scenario's name has up to {NAME_LENGTH} printable characters.")
    details = {"name": name, "through": through, "counter_party": party, "scenario": scenario.to_json()}
    _drop_old(market, more.get("owner"))
    forecast = market.forecasts.create(**details, **more)
    for kind, source in scenario.files:
        ScenarioFile.objects.create(
            forecast=forecast, kind=kind, name=source.name[-255:], content=source.data
        )
    return forecast


def _drop_old(market: Market, owner: CounterParty | None) -> None:
    """Make room for one more. The latest of each name stays, as it is a saved scenario."""
    own = market.forecasts.filter(owner=owner, base=False)
    saved = own.exclude(name="").values("name").annotate(latest=Max("pk")).values("latest")
    old = own.filter(pk__in=own.order_by("-pk").values("pk")[KEPT - 1 :])
    old.exclude(pk__in=saved).exclude(job__status__in=_UNFINISHED).delete()


def saved_scenario(market: Market, name: str) -> Forecast:
    """The staff's latest of that name."""
    saved = market.forecasts.filter(owner=None).exclude(name="")
    if found := saved.filter(name=name).order_by("pk").last():
        return found
    names = ", ".join(sorted(set(saved.values_list("name", flat=True))))
    raise UserError(f"No scenario is saved as {name!r}. {f'There are: {names}.' if names else ''}".strip())


def work_out(forecast: Forecast) -> "Outlook | UserError":
    """A refusal is an answer too, as a job's own error is kept from participants."""
    from credit.forecast.services import running

    try:
        return running.forecast(
            forecast.market,
            forecast.through,
            forecast.counter_party,
            Scenario.of(forecast),
            for_participants=bool(forecast.owner_id),
        )
    except UserError as refusal:
        return refusal


@transaction.atomic
def keep(forecast: Forecast, outlook: "Outlook | UserError") -> None:
    if Forecast.objects.select_for_update(no_key=True).get(pk=forecast.pk).date:
        return
    if isinstance(outlook, UserError):
        forecast.error = str(outlook).replace("\0", "")
        forecast.save(update_fields=["error"])
        return
    # A party that only the scenario's files brought in has no row to point to.
    real = set(forecast.market.counter_parties.values_list("pk", "code"))
    days = [day for day in outlook.days if (day.counter_party.pk, day.counter_party.code) in real]
    for day in days:
        day.forecast, day.reader_id = forecast, day.counter_party.pk if forecast.base else forecast.owner_id
        if forecast.counter_party_id or day.call:
            day.explanation = outlook.figures[day.counter_party.pk, day.date].to_json()
    insert_all(days)
    forecast.date, forecast.summary, forecast.notes = outlook.date, outlook.summary, outlook.notes
    forecast.save(update_fields=["date", "summary", "notes"])


def queue_refresh(day: Day) -> None:
    """Only after the last of a run of closes, and only if a worker is there to do it."""
    when, market = day.rules[REFRESH], day.market
    wanted = when == ALWAYS or (when == LIVE and market.live)
    if wanted and not in_snapshot() and not may_close(market) and ANALYSIS in served_queues():
        enqueue(market, REFRESH_BASE, "latest", again=True)


def base_case(market: Market) -> "Outlook":
    from credit.forecast.services import running

    return running.forecast(market, usual_end(market), for_participants=True)


@transaction.atomic
def keep_base_case(market: Market, outlook: "Outlook") -> Forecast | None:
    """It replaces one of the same day. None if a later day's is there already."""
    fetch("SELECT pg_advisory_xact_lock(%(kind)s::int, %(market)s::int)", kind=_BASE_LOCK, market=market.pk)
    bases = market.forecasts.filter(base=True)
    if bases.filter(date__gt=outlook.date).exists():
        return None
    calls = ForecastDay.objects.filter(forecast=bases.order_by("date").last(), call__gt=0)
    told = set(calls.filter(date__gte=outlook.date).values_list("counter_party", flat=True))
    oldest = outlook.date - timedelta(rulebook_for(market)[KEEP_DAYS])
    bases.exclude(date__gte=oldest, date__lt=outlook.date).delete()
    keep(forecast := market.forecasts.create(base=True, through=outlook.through), outlook)
    first = {day.counter_party.pk: day for day in reversed(outlook.days) if day.call}
    notify_all(market, [_letter(day) for pk, day in sorted(first.items()) if pk not in told], outlook.date)
    return forecast


def _letter(day: ForecastDay) -> Letter:
    subject = f"A collateral call of {dollars(day.call)} is foreseen for {day.date}"
    body = (
        f"This is a forecast, and not a call. {wording.first_call(day)} "
        f"Of that day's exposure of {dollars(day.tpe)}, {dollars(day.estimated)} rests on estimates."
    )
    data = {"date": day.date, "amount": day.call, "due": day.call_due, "estimated": day.estimated}
    return Letter(day.counter_party, "call-foreseen", str(day.date), subject, body, data=data)


def next_foreseen_call(party: CounterParty) -> ForecastDay | None:
    """In the latest base case, among the days that have not closed."""
    latest = party.market.forecasts.filter(base=True).order_by("-date").values("pk")[:1]
    days = ForecastDay.objects.filter(forecast__in=latest, counter_party=party, call__gt=0)
    return days.filter(date__gte=party.market.business_date).defer("explanation").order_by("date").first()
