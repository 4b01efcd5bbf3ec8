"""Minimum Current Exposure and Initial Estimated Liability: Nodal Protocols 16.11.4.1 and 16.11.4.2."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from credit import rulebook as rb
from credit.rules import computed as c
from credit.rules.accounts import CreditAccount, initial_estimated_liability
from credit.rules.inputs import factor, given, in_force, serves_load
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, total
from settlements.kernel.rulebook import Rulebook

_SUMS = (c.LOAD, c.GENERATION, c.SOLD, c.BOUGHT, c.DART, c.DART_RESERVES)


def initial_minimum(account: CreditAccount, day: date, rules: Rulebook) -> Decimal:
    """IMCE, which only a pure trader has."""
    if not in_force(account, "TRADER", day)[0] or account.roles == {"CRRAH"}:
        return ZERO
    return rules[rb.OFFER_CAP] * rules[rb.IMCE_MULTIPLIER] * rules[rb.IMCE_SHARE]


def minimum_current_exposure(account: CreditAccount, day: date, rules: Rulebook) -> Figure:
    """As given, or else from determinants. With neither, a pure trader has its least MCE."""
    initial, computed = initial_minimum(account, day, rules), account.computed
    days = {on: own for on in computed.mce_days if (own := [q for q in computed.days.get(on, ()) if q.sums])}
    if in_force(account, "MCE", day)[1] or not (days or initial):
        return given(account, "MCE", day)
    maf, least = rules[rb.MCE_FACTOR], []
    if initial:
        settings = rules.cite(rb.OFFER_CAP, rb.IMCE_MULTIPLIER, rb.IMCE_SHARE)
        least = [Figure("IMCE", cents(initial), "DASWCAP × nm × cif", settings=settings)]
    if not days:
        note = "A pure trader's least MCE; no input is on file."
        return Figure("MCE", cents(maf * initial), "MAF × IMCE", {}, rules.cite(rb.MCE_FACTOR), least, note)
    sums = {name: total(q.sums.get(name, ZERO) for own in days.values() for q in own) for name in _SUMS}
    count, (rfaf, shown) = len(computed.mce_days), factor(account, "RFAF", day)
    terms = _terms(sums, serves_load(account, day), rules)
    # Dividing last keeps an exact half cent exact.
    value = cents(max(rfaf * maf * max(term.value for term in terms) / count, maf * initial))
    gaps = []
    if lacking := len(set(computed.mce_days) - computed.on_file - days.keys()):
        gaps = [f"{lacking} of the {count} days have no determinants, and count as 0."]
    parts = [replace(term, value=cents(term.value / count)) for term in terms]
    return Figure(
        "MCE",
        value,
        "max(RFAF × MAF × max(a, b, c, d), MAF × IMCE), where ⟨…⟩ is the sum over the days ÷ their number",
        {"from": computed.mce_days[0], "to": computed.mce_days[-1], "days": count},
        rules.cite(rb.MCE_FACTOR, rb.RTLE_DAYS),
        [*parts, shown, *least, Figure("Days of MCE", None, parts=[_day(*one) for one in days.items()])],
        c.gaps_note(gaps),
    )


def _terms(sums: dict[str, Decimal], with_load: bool, rules: Rulebook) -> list[Figure]:
    """a to d, before they are divided by the number of days."""
    t1, t2, t3, t4, t6 = (rules[one] for one in (rb.T1, rb.T2, rb.T3, rb.T4, rb.T6))
    t5, nucadj = rb.T5_LOAD if with_load else rb.T5_OTHER, rules[rb.NUCADJ]
    load, generation = sums[c.LOAD], sums[c.GENERATION]
    trades = sums[c.SOLD] - rules[rb.BTCF] * sums[c.BOUGHT]
    sign = 1 if rules[rb.DART_SIGN] == rb.DAM_LESS_RT else -1
    return [
        Figure(f"MCE {name}", value, formula, {key: cents(sums[key]) for key in read}, rules.cite(*settings))
        for name, value, formula, read, settings in (
            ("a", load * t6, "⟨L × T6 × RTSPP⟩", [c.LOAD], [rb.T6]),
            (
                "b",
                load * t2 - generation * (1 - nucadj) * t3 + trades * rules[t5],
                "⟨(L × T2 − G × (1 − NUCADJ) × T3 + (net sold − BTCF × net bought) × T5) × RTSPP⟩",
                [c.LOAD, c.GENERATION, c.SOLD, c.BOUGHT],
                [rb.T2, rb.T3, t5, rb.NUCADJ, rb.BTCF],
            ),
            ("c", generation * nucadj * t1, "⟨G × NUCADJ × T1 × RTSPP⟩", [c.GENERATION], [rb.NUCADJ, rb.T1]),
            (
                "d",
                sign * (sums[c.DART] + sums[c.DART_RESERVES]) * t4,
                "⟨DARTNET + DARTASONET⟩ × T4" if sign > 0 else "−⟨DARTNET + DARTASONET⟩ × T4",
                [c.DART, c.DART_RESERVES],
                [rb.T4, rb.DART_SIGN],
            ),
        )
    ]


def _day(day: date, own: list[c.QseDay]) -> Figure:
    held = [name for name in _SUMS if any(name in one.sums for one in own)]
    inputs = {name: cents(total(one.sums.get(name, ZERO) for one in own)) for name in held}
    note = c.gaps_note(gap for one in own for gap in one.mce_gaps)
    return Figure(str(day), None, inputs={**inputs, **c.sources(own)}, note=note)


def initial_liability(account: CreditAccount, day: date, m1: int, rules: Rulebook) -> tuple[Figure, bool]:
    """IEL, and whether it still takes part. An `initial_liability` overrides the declared volumes."""
    figure, takes_part = initial_estimated_liability(account, day, rules)
    declared = {name: in_force(account, name, day)[0] for name in ("DEL", "RTEFL", "DEG", "RTEFG")}
    load, bought, generation, sold = declared.values()
    if not takes_part or account.initial_liability or not (load or generation):
        return figure, takes_part
    price, rtaep = factor(account, "RTAEP", day)
    floor = rb.IEL_FLOOR_BOTH if load and generation else rb.IEL_FLOOR
    mwh = load * max(rules[floor], bought) + generation * max(rules[floor], sold)
    inputs = {name: value.normalize() for name, value in declared.items()} | {"M1": m1}
    inputs |= {name: value for name, value in figure.inputs.items() if name != "initial_liability"}
    return replace(
        figure,
        value=cents(mwh * price * (m1 + rules[rb.URTA_DAYS])),
        formula="(DEL × max(f, RTEFL) + DEG × max(f, RTEFG)) × RTAEP × (M1 + M2)",
        inputs=inputs,
        settings={**figure.settings, **rules.cite(floor, rb.URTA_DAYS)},
        parts=[rtaep],
    ), True
