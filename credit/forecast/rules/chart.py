"""A forecast's lines, for its page and its picture."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from settlements.kernel.money import total


def lines(days: Sequence[Any], title: str = "") -> dict[str, Any]:
    """In the shape of the console's charts. Several Counter-Parties are added up."""
    by_date: dict[date, list[Any]] = defaultdict(list)
    for day in days:
        by_date[day.date].append(day)

    def summed(field: str) -> list[Decimal]:
        return [total(getattr(day, field) for day in own) for own in by_date.values()]

    found = {"Exposure (TPE)": summed("tpe"), "Collateral": summed("collateral")}
    if all(day.base_tpe is not None for day in days):
        found["TPE in the base case"] = summed("base_tpe")
    elif summed("required") != summed("tpe"):
        found["Required collateral"] = summed("required")
    return {
        "title": title,
        "days": list(by_date),
        "lines": [{"label": label, "values": values} for label, values in found.items()],
        "calls": summed("call"),
    }
