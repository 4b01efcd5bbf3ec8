"""Today's terms for days that have not been billed: RTL, RTLCNS, RTLF and UDAA."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal

from credit import rulebook as rb
from credit.rules.accounts import UNBILLED_CRR, UNBILLED_DAM, CreditAccount, listed, summed, unbilled_figure
from credit.rules.computed import QseDay, gaps_note, sources
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents, total
from settlements.kernel.rulebook import Rulebook

_MARKED_UP = "max(1.1·RTL, 0.9·RTL)"


def real_time_liability(account: CreditAccount, day: date) -> Figure | None:
    """RTL of one operating day: as given, or else from determinants."""
    name = f"RTL of {day}"
    if (value := account.inputs.get("RTL", {}).get(day)) is not None:
        return Figure(name, cents(value), note="An input.")
    if not (own := [one for one in account.computed.days.get(day, ()) if one.rtl]):
        return None
    lines = _lines(own, lambda one: one.rtl)
    estimates = {f"{one.code} {key}": text for one in own for key, text in one.estimate.items()}
    formula = "imbalance + DC imports + settlement-only generation + self-schedules + reserves + PTP"
    note = gaps_note(gap for one in own for gap in one.rtl_gaps)
    return Figure(name, total(lines.values()), formula, {**lines, **estimates, **sources(own)}, note=note)


def _lines(own: Sequence[QseDay], of: Callable[[QseDay], Mapping[str, Decimal]]) -> dict[str, Decimal]:
    return {f"{one.code} {name}": amount for one in own for name, amount in of(one).items()}


def _marked_up(
    account: CreditAccount, days: set[date], rules: Rulebook
) -> tuple[Decimal, dict[str, Decimal], list[Figure]]:
    """The sum, each day's part in it, and the figures of the days that were computed."""
    found = {on: rtl for on in sorted(days) if (rtl := real_time_liability(account, on))}
    values = {str(on): max(f * rtl.value for f in rules[rb.RTL_FACTORS]) for on, rtl in found.items()}
    parts = [rtl for rtl in found.values() if rtl.formula]
    return total(values.values()), {on: cents(value) for on, value in values.items()}, parts


def completed_not_settled(account: CreditAccount, day: date, rules: Rulebook) -> Figure:
    settled = {one.operating_day for one in account.initial if one.issued <= day}
    days = {on for on in (*account.inputs.get("RTL", {}), *account.computed.unsettled) if on <= day}
    value, each, parts = _marked_up(account, days - settled, rules)
    formula = f"Σ over completed days with no Initial statement yet of {_MARKED_UP}"
    inputs, settings = listed("", each).inputs, rules.cite(rb.RTL_FACTORS)
    return Figure("RTLCNS", cents(value), formula, inputs, settings, parts, _none(each))


def forward_liability(account: CreditAccount, day: date, rules: Rulebook) -> Figure:
    days = {day - timedelta(days=back) for back in range(rules[rb.RTLF_DAYS])}
    value, each, parts = _marked_up(account, days, rules)
    formula = f"factor × Σ over the latest days of {_MARKED_UP}"
    settings = rules.cite(rb.RTLF_FACTOR, rb.RTLF_DAYS, rb.RTL_FACTORS)
    note = _none(each)
    if parts and (lacking := sum(str(on) not in each for on in days - account.computed.on_file)):
        note = gaps_note([f"{lacking} of the {len(days)} days have no determinants or RTL, and count as 0."])
    return Figure("RTLF", cents(rules[rb.RTLF_FACTOR] * value), formula, each, settings, parts, note)


def _none(days: Mapping[str, Decimal]) -> str:
    return "" if days else "No such day has determinants or an RTL input."


def unbilled_day_ahead(account: CreditAccount) -> Figure:
    computed = account.computed
    parts = [
        unbilled_figure(account, UNBILLED_DAM, account.unbilled_dam),
        Figure("Make-whole amounts on them, left out", -computed.make_whole),
        unbilled_figure(account, UNBILLED_CRR, account.unbilled_crr - account.unbilled_shortfalls),
    ]
    for day in sorted({one.day for one in computed.unstated_dam}):
        own = [one for one in computed.unstated_dam if one.day == day]
        lines, note = _lines(own, lambda one: one.dal), gaps_note(g for one in own for g in one.dal_gaps)
        formula = "energy + PTP + reserves, from the awards"
        parts.append(Figure(f"DAL of {day}", total(lines.values()), formula, lines | sources(own), note=note))
    return summed("UDAA", "DAM amounts that are not yet invoiced, through tomorrow's awards", parts)
