"""Explanations of a pot and of each line billed from it. None names another member."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from interest.rules.assessment import Assessment, Component
from interest.rules.bill import BillLine, Part, PotChange
from interest.rules.credits import Split
from interest.rules.schedule import outstanding_when_extended
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, total
from settlements.kernel.months import month_label, months_between

Tree = dict[str, Any]  # a Figure as it is stored

NAMES = {
    (Part.CHARGE, Component.PRINCIPAL): "Non-performance charge",
    (Part.CHARGE, Component.INTEREST): "Interest charge",
    (Part.CREDIT, Component.PRINCIPAL): "Bonus credit",
    (Part.CREDIT, Component.INTEREST): "Interest credit",
    (Part.HOLDBACK, Component.PRINCIPAL): "True-up of the bonus holdback",
    (Part.HOLDBACK, Component.INTEREST): "True-up of the interest holdback",
    (Part.CUT, Component.PRINCIPAL): "Cut for unpaid charges",
    (Part.CUT, Component.INTEREST): "Cut for unpaid interest",
}
HOLDBACK_KEYS = {
    Component.PRINCIPAL: "performance.holdback",
    Component.INTEREST: "performance.interest_holdback",
}


def explain_pot(change: PotChange, assessment: Assessment) -> Figure:
    split, shares = change.split, change.shares
    holdback = Figure(
        "Holdback",
        split.holdback,
        "billed × holdback rate; it absorbs what is unpaid, and the rest is released once it is due",
        {"absorbed": split.absorbed, "released": split.released, "still held": split.held},
    )
    return Figure(
        f"Paid out of the {change.pot.component} for {month_label(change.pot.month)}",
        split.distributed,
        "billed − unpaid − holdback still held",
        {"billed": split.billed, "unpaid": split.unpaid, "event's total charges": assessment.total_charges},
        _settings(change),
        [
            holdback,
            Figure("Credits", total(shares.credits.values()), "bonus shares of billed − holdback"),
            Figure("True-ups", total(shares.true_ups.values()), "bonus shares of the holdback released"),
            Figure("Cuts", total(shares.cuts.values()), "unpaid − absorbed, pro rata to the credits"),
            Figure("Undistributed", shares.undistributed, "the share of charges that no bonus claims"),
            Figure("Odd cents", shares.odd_cents, "what rounding each share alone leaves over"),
        ],
        "Unpaid includes a defaulter's charges that are not yet due." if split.unpaid else "",
    )


def explain_lines(change: PotChange, assessment: Assessment) -> Iterator[Tree]:
    """A stored tree for each line, in order.

    A revision bills thousands of credit lines that differ only in the member's own figure, so what they
    have in common is written out once.
    """
    pot = change.pot
    names = {part: f"{NAMES[part, pot.component]} for {month_label(pot.month)}" for part in Part}
    common = {
        part: Figure(names[part], ZERO, formula, inputs, _settings(change)).to_json()
        for part, (formula, inputs) in _credit_formulas(change.split, assessment.total_charges).items()
    }
    for line in change.lines:
        own = {}
        if line.part == Part.CHARGE:
            tree = _charge(names[line.part], line, assessment).to_json()
        else:
            tree = common[line.part]
            if line.part == Part.CUT:
                own["own credit"] = f"{change.shares.credits.get(line.member, ZERO):f}"
            else:
                own["own potential bonus"] = f"{assessment.bonuses.get(line.member, ZERO):f}"
        formula = tree["formula"]
        if line.amount != line.to_date:
            formula += "; less what was billed before"
            own |= {
                "as it now stands": f"{line.to_date:f}",
                "billed before": f"{line.to_date - line.amount:f}",
            }
        yield tree | {"value": f"{line.amount:f}", "formula": formula, "inputs": tree["inputs"] | own}


def explain_entry(name: str, amount: Decimal, lines: list[Tree]) -> Tree:
    return {"name": name, "value": f"{amount:f}", "formula": "sum of the lines", "parts": lines}


def _charge(name: str, line: BillLine, assessment: Assessment) -> Figure:
    member, schedule = assessment.members[line.member], assessment.schedule
    bills = assessment.bills_of(member)
    place = {"bills": bills, "this bill": months_between(schedule.first_month, line.pot.month) + 1}
    if line.pot.component == Component.PRINCIPAL:
        formula = "total charge ÷ bills; the last bill takes the odd cents"
        return Figure(name, line.to_date, formula, {"total charge": member.charge, **place})
    interest = Figure(
        "Total interest",
        assessment.interest_of(member),
        "annual rate ÷ 12 × the principal outstanding before each bill after the standard schedule",
        {
            "annual rate (%)": member.annual_rate,
            "standard bills": schedule.bills,
            "outstanding": outstanding_when_extended(member.charge, bills, schedule.bills),
        },
    )
    formula = "total interest ÷ bills; the last bill takes the odd cents"
    return Figure(name, line.to_date, formula, place, parts=[interest])


def _credit_formulas(split: Split, total_charges: Decimal) -> dict[Part, tuple[str, dict[str, Decimal]]]:
    billed = {"all billed": split.billed, "holdback": split.holdback}
    kept = {"holdback": split.holdback, "absorbed by unpaid": split.absorbed, "still held": split.held}
    whole = {"event's total charges": total_charges}
    share = "own potential bonus ÷ event's total charges"
    return {
        Part.CREDIT: (f"−(all billed − holdback) × {share}", billed | whole),
        Part.HOLDBACK: (f"−(holdback − absorbed by unpaid − still held) × {share}", kept | whole),
        Part.CUT: (
            "(unpaid − holdback that absorbs it) ÷ (all billed − holdback) × own credit",
            {"unpaid": split.unpaid, "holdback that absorbs it": split.absorbed} | billed,
        ),
    }


def _settings(change: PotChange) -> dict[str, str]:
    rate = f"{change.split.holdback_rate.normalize():f}"
    return {HOLDBACK_KEYS[change.pot.component]: rate, "allocation.rounding": change.split.rounding}
