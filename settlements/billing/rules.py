"""Which invoice an amount goes on, and when that is issued, due and paid out."""

from datetime import date, timedelta

from settlements.billing import rulebook as r
from settlements.kernel.calendars import Calendars, weekday_from
from settlements.kernel.months import ONE_DAY, month_end, month_of
from settlements.kernel.rulebook import Rulebook

RUNS = ("initial", "final", "true_up")  # those that the calendar schedules
RESETTLEMENT = "resettlement"
DISTRIBUTIONS = ("CARD", "BALANCING", "REBALANCING")  # the streams that pass CRR money on each month


def statement_date(
    stream: str, run: str, operating_day: date, rules: Rulebook, calendars: Calendars | None = None
) -> date:
    """The day from which a statement counts. The DAM's amounts are known by the operating day.

    An RTM statement is held until the day's prices are final. Without `calendars`, the usual holidays count.
    """
    if stream == "DAM":
        return operating_day
    usual = operating_day + statement_lag(stream, run, rules)
    business, hold = (calendars or Calendars()).business, rules[r.PRICES_FINAL_DAYS]
    if hold and usual <= (final := business.add(operating_day, hold)):
        return business.add(final, 1)
    return usual


def counts_from(
    stream: str, run: str, operating_day: date, issued: date | None, rules: Rulebook, calendars: Calendars
) -> date:
    """Every version of a scheduled run has that run's date. A resettlement has its own, never earlier."""
    if run == RESETTLEMENT:
        return max(issued or date.min, statement_date(stream, RUNS[0], operating_day, rules, calendars))
    return statement_date(stream, run, operating_day, rules, calendars)


def statement_lag(stream: str, run: str, rules: Rulebook) -> timedelta:
    """The least time from an operating day to its statement."""
    place = 0 if run == RESETTLEMENT else RUNS.index(run)
    return timedelta(days=0 if stream == "DAM" else rules[r.RTM_STATEMENT_DAYS][place])


def invoice_stream(source: str, rules: Rulebook) -> str:
    if source in ("UPLIFT", "MISC", *DISTRIBUTIONS):  # these have dates of their own under every rulebook
        return source
    if rules[r.LAYOUT] == r.MONTHLY:
        return "MONTHLY"
    if source == "AUCTION":
        return source
    if rules[r.LAYOUT] == r.NETTED:
        return "SETTLEMENT"
    return "DAM" if source == "DAM" else "RTM"


def invoice_date(source: str, day: date, rules: Rulebook, calendars: Calendars) -> date:
    """When an amount is due to be invoiced. `day` is an RTM statement's date, or else the operating day."""
    business, stream = calendars.business, invoice_stream(source, rules)
    if stream == "MONTHLY":
        return _monthly_date(day, rules, calendars)
    if stream == "RTM":
        return _weekly_date(day, rules, calendars)
    if source == "DAM":
        return business.add(day, rules[r.DAM_INVOICE_DAYS])
    if source == "AUCTION":
        return business.add(day, rules[r.AUCTION_INVOICE_DAYS])
    return business.roll(day)


def is_invoice_day(stream: str, day: date, rules: Rulebook, calendars: Calendars) -> bool:
    if stream == "MONTHLY":
        return day == _monthly_date(month_of(day) - ONE_DAY, rules, calendars)
    if stream == "RTM":
        return day == _weekly_date(day - timedelta(days=6), rules, calendars)
    return calendars.business.is_open(day)


def due_date(stream: str, issued: date, rules: Rulebook, calendars: Calendars) -> date:
    if stream == "BALANCING":
        return max(_due_with_last_initial(issued, rules, calendars), calendars.both.roll(issued))
    return calendars.due(issued, rules[r.DUE_DAYS[stream]])


def distribution_date(month: date, run: str, rules: Rulebook, calendars: Calendars) -> date:
    """A month's CRR money is invoiced on the Business Day after this run's statement of its last day."""
    issued = calendars.business.roll(statement_date("RTM", run, month_end(month), rules, calendars))
    return calendars.business.add(issued, 1)


def _due_with_last_initial(issued: date, rules: Rulebook, calendars: Calendars) -> date:
    """A first balancing invoice has no payers. It is paid out with the Initial of its month's last day."""
    last = month_of(issued) - ONE_DAY
    while distribution_date(last, RUNS[0], rules, calendars) > issued:
        last = month_of(last) - ONE_DAY
    invoiced = invoice_date("RTM", statement_date("RTM", RUNS[0], last, rules, calendars), rules, calendars)
    return due_date(invoice_stream("RTM", rules), invoiced, rules, calendars)


def payout_date(due: date, calendars: Calendars) -> date:
    return calendars.both.add(due, 1)


def _weekly_date(day: date, rules: Rulebook, calendars: Calendars) -> date:
    return calendars.business.roll(weekday_from(day, r.WEEKDAYS.index(rules[r.RTM_WEEKDAY])))


def _monthly_date(day: date, rules: Rulebook, calendars: Calendars) -> date:
    return calendars.business.add(month_end(day), rules[r.MONTHLY_INVOICE_DAYS])
