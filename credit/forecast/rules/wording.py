"""A forecast in plain sentences."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from credit.rules.causes import cover_changes, exposure_causes
from settlements.kernel.explain import Figure
from settlements.kernel.money import dollars, total

NAMED = 3


def spoken(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B}"


def signed(amount: Decimal) -> str:
    return f"{'+' if amount > 0 else '−'}{dollars(abs(amount))}"


def moves(before: Figure | None, after: Figure) -> str:
    """The largest causes of the change in TPE and what the rest come to, and then any change in cover."""
    if before is None:
        return ""
    causes = exposure_causes(before, after)
    named = [(one.title, one.effect) for one in causes[:NAMED]]
    named.append(("Other causes", total(one.effect for one in causes[NAMED:])))
    named += [(one.title, one.effect) for one in cover_changes(before, after)]
    return "; ".join(f"{title} {signed(amount)}" for title, amount in named if amount)


def headline(days: Sequence[Any], through: date) -> str:
    """From rows in order of date, with the fields of `ForecastDay`."""
    parties = {day.counter_party for day in days}
    if not days:
        return f"There is no Counter-Party, or no Business Day, to forecast through {spoken(through)}."
    if len(parties) == 1:
        return _of_one(days, through)
    if not (calls := [day for day in days if day.call]):
        return f"None of the {len(parties):,} Counter-Parties will be called through {spoken(through)}."
    called, first = {day.counter_party for day in calls}, min(calls, key=lambda day: (day.date, -day.call))
    return (
        f"{len(called):,} of the {len(parties):,} Counter-Parties will be called, for "
        f"{dollars(total(day.call for day in calls))} in all, through {spoken(through)}. {first_call(first)}"
    )


def first_call(day: Any) -> str:
    text = (
        f"{day.counter_party} will be called for {dollars(day.call)} on {spoken(day.date)}, due on "
        f"{spoken(day.call_due)}: it will need {dollars(day.required)} of collateral, and have "
        f"{dollars(day.collateral)}."
    )
    return f"{text} The largest moves that day: {day.why}." if day.why else text


def _of_one(days: Sequence[Any], through: date) -> str:
    calls, party = [day for day in days if day.call], days[0].counter_party
    if calls:
        sentences = [first_call(calls[0])]
        if len(calls) > 1:
            sentences.append(f"Its {len(calls)} calls come to {dollars(total(day.call for day in calls))}.")
    else:
        tight = min(days, key=lambda day: day.collateral - day.required)
        room = tight.collateral - tight.required
        state = f"{dollars(room)} to spare" if room >= 0 else f"{dollars(-room)} too little"
        sentences = [
            f"{party} will get no new call through {spoken(through)}.",
            f"Its collateral is tightest on {spoken(tight.date)}, with {state}.",
        ]
    if days[0].base_call is not None:
        base = total(day.base_call for day in days)
        sentences.append(f"In the base case it is {f'called for {dollars(base)}' if base else 'not called'}.")
    return " ".join(sentences)
