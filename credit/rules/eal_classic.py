"""Estimated Aggregate Liability by the 2008 formulas."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from credit import rulebook as rb
from credit.rules.accounts import (
    UNBILLED_CRR,
    UNBILLED_DAM,
    UNBILLED_OTHER,
    UNBILLED_RESETTLEMENTS,
    CreditAccount,
    Invoiced,
    initial_estimated_liability,
    listed,
    summed,
    unbilled_figure,
    unpaid_invoices,
)
from credit.rules.terms import Calculated
from credit.rules.timetable import Timetable
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, total
from settlements.kernel.rulebook import Rulebook

_ADTE = (
    "Σ over participants of days × net of the Initial statements on the latest RTM invoices ÷ their number"
)
_DALE = "Σ over participants of days × net of the DAM statements on the latest DAM invoices ÷ their number"


def _extrapolated(invoices: Sequence[Invoiced], days: Decimal) -> Decimal:
    count = sum(invoice.statements for invoice in invoices)
    return days * total(invoice.net for invoice in invoices) / count if count else ZERO


def _issued(by_participant: dict[str, list[Invoiced]], first: date, last: date) -> dict[str, list[Invoiced]]:
    return {code: [one for one in own if first <= one.issued <= last] for code, own in by_participant.items()}


def _summed(latest: dict[str, list[Invoiced]], days: Decimal) -> Decimal:
    return cents(total(_extrapolated(invoices, days) for invoices in latest.values()))


def _by_participant(latest: dict[str, list[Invoiced]], days: Decimal) -> list[Figure]:
    parts = []
    for code, invoices in sorted(latest.items()):
        if count := sum(invoice.statements for invoice in invoices):
            inputs = {"statements": count} | {invoice.number: invoice.net for invoice in invoices}
            parts.append(Figure(code, cents(_extrapolated(invoices, days)), inputs=inputs))
    return parts


def average_daily_transaction_extrapolated(
    account: CreditAccount, day: date, rules: Rulebook, timetable: Timetable | None = None
) -> Figure:
    first = (timetable or Timetable.under(rules)).first_of_latest("RTM", day, rules[rb.ADTE_INVOICES])
    latest, days = _issued(account.rtm_invoices, first, day), rules[rb.ADTE_DAYS]
    inputs, settings = {"issued from": first}, rules.cite(rb.ADTE_DAYS, rb.ADTE_INVOICES)
    return Figure("ADTE", _summed(latest, days), _ADTE, inputs, settings, _by_participant(latest, days))


def highest_adte(
    account: CreditAccount, day: date, rules: Rulebook, timetable: Timetable | None = None
) -> Figure:
    """ADTE moves only on an issue date, so those days and the look-back's first are all to try."""
    timetable = timetable or Timetable.under(rules)
    first = day - timedelta(days=rules[rb.ADTE_LOOKBACK] - 1)
    issued = {invoice.issued for own in account.rtm_invoices.values() for invoice in own}
    count, days = rules[rb.ADTE_INVOICES], rules[rb.ADTE_DAYS]
    tried = sorted(
        {first, *timetable.issue_days("RTM", first, day), *(on for on in issued if first <= on <= day)}
    )
    latest = {
        on: _issued(account.rtm_invoices, timetable.first_of_latest("RTM", on, count), on) for on in tried
    }
    values = {on: _summed(invoices, days) for on, invoices in latest.items()}
    peak = max(reversed(tried), key=values.__getitem__)
    return Figure(
        "Highest ADTE",
        values[peak],
        "the highest ADTE of the look-back",
        {f"from {on}": value for on, value in values.items()},
        rules.cite(rb.ADTE_LOOKBACK),
        _by_participant(latest[peak], days) if peak != tried[-1] else (),
        f"It is the ADTE of {peak}." if values[peak] else "",
    )


def day_ahead_liability_extrapolated(
    account: CreditAccount, day: date, rules: Rulebook, timetable: Timetable | None = None
) -> Figure:
    first = (timetable or Timetable.under(rules)).first_of_latest("DAM", day, rules[rb.DALE_INVOICES])
    latest, days = _issued(account.dam_invoices, first, day), rules[rb.DALE_DAYS]
    inputs, settings = {"issued from": first}, rules.cite(rb.DALE_DAYS, rb.DALE_INVOICES)
    return Figure("DALE", _summed(latest, days), _DALE, inputs, settings, _by_participant(latest, days))


def outstanding(account: CreditAccount, *more: Figure) -> Figure:
    parts = [
        unpaid_invoices(account),
        unbilled_figure(account, UNBILLED_DAM, account.unbilled_dam),
        unbilled_figure(account, UNBILLED_CRR, account.unbilled_crr),
        unbilled_figure(account, UNBILLED_RESETTLEMENTS, account.unbilled_resettlements),
        listed("Staff estimates", account.estimates),
        *more,
    ]
    return summed("OUT", "unpaid invoices + unbilled items", parts)


def potential_uplift(within_year: Figure, bankruptcy_later: Figure, rules: Rulebook) -> Figure:
    value = cents(within_year.value + rules[rb.PUL_LATER] * bankruptcy_later.value)
    formula = "uplift expected within a year + a share of what bankruptcy plans repay later"
    return Figure("PUL", value, formula, {}, rules.cite(rb.PUL_LATER), [within_year, bankruptcy_later])


def estimated_aggregate_liability(
    account: CreditAccount, day: date, pul: Figure, rules: Rulebook, timetable: Timetable | None = None
) -> Calculated:
    iel, takes_part = initial_estimated_liability(account, day, rules)
    adte = average_daily_transaction_extrapolated(account, day, rules, timetable)
    highest = highest_adte(account, day, rules, timetable)
    out, dale = outstanding(account), day_ahead_liability_extrapolated(account, day, rules, timetable)
    eal = (
        (max(iel.value, highest.value) if takes_part else highest.value) + out.value + pul.value + dale.value
    )
    formula = f"{'max(IEL, highest ADTE)' if takes_part else 'highest ADTE'} + OUT + PUL + DALE"
    figures = {"iel": iel, "adte": adte, "adte_max": highest, "out": out, "pul": pul, "dale": dale}
    terms = {name: figure.value for name, figure in figures.items()} | {"eal": eal}
    return Calculated(terms, Figure("EAL", eal, formula, parts=list(figures.values())))


def balance_owed(account: CreditAccount, pul: Figure) -> Calculated:
    """For a market whose own credit formulas are not implemented: what is owed, with nothing extrapolated."""
    out = outstanding(account, unbilled_figure(account, UNBILLED_OTHER, account.unbilled_other))
    eal = out.value + pul.value
    terms = {"out": out.value, "pul": pul.value, "eal": eal}
    return Calculated(terms, Figure("EAL", eal, "OUT + PUL", parts=[out, pul]))
