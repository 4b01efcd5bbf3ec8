"""Filling scratch books with estimates of what is not on file yet."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import takewhile

from credit.forecast.rules import estimates
from credit.forecast.rules.estimates import METERED, group_of
from credit.forecast.services.prices import PriceEstimates
from credit.forecast.services.scenarios import Scenario
from settlements.billing.models import Statement
from settlements.billing.rulebook import RTM_STATEMENT_DAYS
from settlements.billing.rules import invoice_date, statement_date
from settlements.energy.models import Determinant
from settlements.energy.rules.catalog import CATALOG, DAM, RTM
from settlements.energy.rules.engine import totals_read
from settlements.energy.services.determinants import load_determinants, record_determinants
from settlements.jobs.services import Day
from settlements.kernel.money import LARGEST
from settlements.kernel.months import ONE_DAY, each_day
from settlements.markets.models import Market
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.services.prices import outage_days
from settlements.store import copy_rows, insert_all

Key = tuple[int, str, date]  # a participant's id, a stream and an operating day
INITIAL = "initial"
_LONGEST_HOLD = 14  # days that an RTM statement may wait for final prices, beyond its usual lag


@dataclass
class Estimated:
    priced: set[tuple[str, date]] = field(default_factory=set)  # streams and days with estimated prices
    stated: set[Key] = field(default_factory=set)  # with estimated volumes, or an estimated statement
    last_known: int = 0  # the id of the last statement that was on file
    notes: list[str] = field(default_factory=list)


def estimate(market: Market, through: date, scenario: Scenario) -> Estimated:
    today, prices = Day(market, market.business_date), PriceEstimates(market, scenario)
    found = Estimated(last_known=Statement.objects.order_by("pk").values_list("pk", flat=True).last() or 0)
    first = today.date - timedelta(today.rules[RTM_STATEMENT_DAYS][0] + _LONGEST_HOLD)
    dates = {
        (stream, day): statement_date(stream, INITIAL, day, today.rules, today.calendars)
        for day in each_day(first, through)
        for stream in (DAM, RTM)
    }
    outages = outage_days(market, first, through)
    # A statement that is overdue is taken never to come.
    coming = [
        key for key, on in dates.items() if on >= today.date and not (key[0] == DAM and key[1] in outages)
    ]
    known = _OnFile(market, first - timedelta(weeks=estimates.WEEKS_BACK), through + ONE_DAY)
    if known.determinants:
        _volumes(today, known, coming, through, found)
    metered = {day for _, day in coming if day < today.date and day in known.determinants}
    prices.fill(metered, max([through, *(day for _, _, day in found.stated)]))
    # A DAM statement counts from its operating day, but a participant may get it only with its invoice.
    awaited = [
        (DAM, day)
        for day in each_day(first, today.date - ONE_DAY)
        if day not in outages and invoice_date(DAM, day, today.rules, today.calendars) >= today.date
    ]
    _statements(market, known, [key for key in awaited + coming if dates[key] <= through], prices, found)
    found.priced, found.notes = prices.days, prices.notes + found.notes
    return found


class _OnFile:
    def __init__(self, market: Market, first: date, last: date) -> None:
        rows = market.statements.filter(operating_day__range=(first, last), withdrawn=None, computed=None)
        self.statements: dict[Key, Decimal] = {
            (who, stream, day): amount
            for who, stream, day, amount in rows.filter(run=INITIAL)
            .order_by("version")
            .values_list("participant", "stream", "operating_day", "amount")
        }
        # By day, the names of each participant's determinants.
        self.determinants: dict[date, dict[int, set[str]]] = {}
        if market.determinant_days.exists():
            standing = Determinant.objects.filter(
                batch__market=market, batch__day__range=(first, last), batch__withdrawn=False
            )
            for day, who, name in standing.values_list("batch__day", "participant", "name"):
                self.determinants.setdefault(day, {}).setdefault(who, set()).add(name)
        self.ends = dict(market.participants.values_list("pk", "counter_party__terminated"))

    def trades(self, who: int, day: date) -> bool:
        return day < (self.ends[who] or date.max)

    def groups(self, who: int, day: date) -> set[str]:
        return {group_of(name) for name in self.determinants.get(day, {}).get(who, ())}


def _volumes(
    today: Day, known: _OnFile, coming: list[tuple[str, date]], through: date, found: Estimated
) -> None:
    market, tomorrow = today.market, through + ONE_DAY
    added: list[tuple[date, int, str]] = []
    for stream, day in [*coming, (DAM, tomorrow)]:
        # Credit reads tomorrow's awards too. Whoever gave its last day's is taken to have given all it has.
        guessed = {who for on, who, name in added if on == through and CATALOG[name].stream == DAM}
        wanted: dict[date, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
        for who in guessed if day == tomorrow else known.ends:
            if known.trades(who, day) and (source := _volumes_source(known, who, stream, day)):
                had, names = known.groups(who, day), known.determinants[source][who]
                for name in (one for one in names if CATALOG[one].stream == stream):
                    if not had & {group_of(name), METERED if stream == RTM else DAM}:
                        wanted[source][name].add(who)
        for source, owners in wanted.items():
            moved = {}
            for name, series in load_determinants(market, source, names=owners).items():
                own = series.of_participants(owners[name])
                periods = estimates.periods_from(source, day, CATALOG[name].per_hour)
                moved[name] = replace(own, values=own.values[:, periods], given=own.given[:, periods])
                added += [(day, who, name) for who in owners[name]]
            record_determinants(market, day, moved, origin="estimate")
    for day, who, name in added:  # only now, so that no estimate is made from another
        known.determinants.setdefault(day, {}).setdefault(who, set()).add(name)
        found.stated |= {(who, CATALOG[name].stream, day), (who, RTM, day)}
    if days := sorted({day for day, _, _ in added}):
        found.notes.append(
            f"Volumes that are not on file from {days[0]} to {days[-1]} are those of the latest such weekday."
        )
    if today.rules[SCOPE] == OWN:
        _totals(market, coming)


def _volumes_source(known: _OnFile, who: int, stream: str, day: date) -> date | None:
    """None if its latest such weekday, or this one, came as a net statement."""
    if (who, stream, day) in known.statements:
        return None
    weekdays = takewhile(
        lambda past: (who, stream, past) not in known.statements, estimates.same_weekdays(day)
    )
    return estimates.volumes_day(stream, ((past, known.groups(who, past)) for past in weekdays))


def _totals(market: Market, coming: list[tuple[str, date]]) -> None:
    """An own book works out its shares from the market's totals, which go with the volumes."""
    new = []
    for stream, day in coming:
        rows = market.totals.filter(name__in=totals_read(stream), hour_ending__isnull=False, run=INITIAL)
        rows = rows.exclude(name__in=market.totals.filter(operating_day=day).values("name"))
        latest = rows.filter(operating_day__in=estimates.same_weekdays(day)).order_by("operating_day").last()
        for row in rows.filter(operating_day=latest.operating_day) if latest else ():
            row.pk, row.operating_day = None, day
            new.append(row)
    insert_all(
        list({(r.name, r.operating_day, r.hour_ending, r.repeated_hour, r.interval): r for r in new}.values())
    )


def _statements(
    market: Market, known: _OnFile, due: list[tuple[str, date]], prices: PriceEstimates, found: Estimated
) -> None:
    rows, ratios = [], {}
    for stream, day in due:
        weekdays = estimates.same_weekdays(day)
        for who in known.ends:
            computed = known.groups(who, day) & ({DAM} if stream == DAM else {RTM, METERED})
            if computed or (who, stream, day) in known.statements or not known.trades(who, day):
                continue
            past = [one for one in weekdays if (who, stream, one) in known.statements]
            if not (past := past[: estimates.WEEKDAYS_AVERAGED]):
                continue
            if (key := (stream, day, *past)) not in ratios:
                ratios[key] = prices.ratio(stream, day, past)
            amount = estimates.net_statement(
                [known.statements[who, stream, one] for one in past], ratios[key]
            )
            rows.append((market.pk, who, stream, day, INITIAL, max(-LARGEST, min(amount, LARGEST))))
            found.stated.add((who, stream, day))
    copy_rows(Statement, ["market", "participant", "stream", "operating_day", "run", "amount"], rows)
    if days := sorted({row[3] for row in rows}):
        found.notes.append(
            f"Statements that are not on file from {days[0]} to {days[-1]} are the mean of the latest four "
            "such weekdays, in proportion to the hub average price."
        )
