"""What a list adds up."""

from collections.abc import Collection
from decimal import Decimal
from functools import cache, cached_property
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, F, Sum

from settlements.store.fields import MoneyField
from settlements.web import display, fields
from settlements.web.resources import Resource

MOST_ROWS = 200_000  # more would slow the page, so a longer list must be narrowed first

# Amounts that move or are owed. A balance, a limit or an exposure is a level, and days of it do not add up.
_FLOWS = frozenset(
    {
        *("amount", "paid", "outstanding", "unapplied", "returned", "initial", "uplifted", "total"),
        *("short", "creditors_short", "operator_short", "open", "owed", "cut", "billed", "unpaid"),
        *("rent", "crr_amounts", "shortfall", "surplus", "purchases", "option_fee"),
    }
)
# Rows that have one of these restate one another, or are alternatives. Only their differences add up.
_RESTATING = frozenset({"version", "revision", "effective", "method", "term", "current"})


def adds_up(name: str, beside: Collection[str]) -> bool:
    """Whether the sum of a column of money means something, given the table's other columns."""
    return name == "difference" or (name in _FLOWS and _RESTATING.isdisjoint(beside))


@cache
def totals_of(resource: Resource, columns: tuple[str, ...]) -> dict[str, Any]:
    """The expressions to sum, by label."""
    if resource.totals is not None:
        return dict(resource.totals)
    worked_out = resource.queryset().query.annotations
    return {
        display.label(resource, name): F(name)
        for name in columns
        if adds_up(name, resource.names(detail=True))
        and (
            isinstance(resource.stored.get(name), MoneyField)
            or (isinstance(resource.extra.get(name), fields.Money) and name in worked_out)
        )
    }


class Totalling(Paginator):
    """Adds up every page's rows in the query that counts them. Neither goes on past `MOST_ROWS`."""

    def __init__(self, rows: Any, per_page: int, sums: dict[str, Any]) -> None:
        super().__init__(rows, per_page)
        self.rows, self.sums = rows.order_by(), sums
        self.totals: dict[str, Decimal] = {}

    @cached_property
    def count(self) -> int:
        sums = {f"sum_{n}": Sum(each) for n, each in enumerate(self.sums.values())}
        rows = self.rows[: MOST_ROWS + 1]
        found = (
            rows.aggregate(counted=Count("pk"), **sums) if sums else {"counted": rows.values("pk").count()}
        )
        if found["counted"] <= MOST_ROWS:
            self.totals = {
                label: found[key] or Decimal(0) for label, key in zip(self.sums, sums, strict=True)
            }
        return int(found["counted"])

    @property
    def more_than(self) -> int | None:
        """Where the counting stopped, if it did."""
        return MOST_ROWS if self.count > MOST_ROWS else None

    @property
    def template_name(self) -> str:
        return "web/long_pagination.html" if self.more_than else ""
