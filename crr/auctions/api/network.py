"""Constraints, shift factors and grids."""

from typing import Any

from crr.auctions.models import Constraint, GridTable, ShiftFactors
from settlements.web.declare import CREDIT, PARTICIPANT, SETTLEMENT, ActionCall, Public, Resource, row_action


class Constraints(Resource):
    """The limits of the network. They arrive by the `constraints` import."""

    model = Constraint
    visible = Public()
    columns = (
        "name",
        "market",
        "auction",
        "month",
        "tou",
        "limit",
        "reverse_limit",
        "effective",
        "removed_on",
    )
    search = filters = ordering = ("name",)

    @row_action(
        "Remove", SETTLEMENT, when=lambda row: not (row.removed_on or (row.auction and row.auction.posted_on))
    )
    def remove(self, call: ActionCall) -> str:
        """Takes this constraint, with all its months and blocks, out of its network from the open day."""
        from crr.auctions.services.network import remove_constraint

        remove_constraint(call.market, call.row.auction, call.row.name)
        return f"{call.row} was removed."


class Factors(Resource):
    """Each constraint's shift factors. They arrive by the `shift-factors` import."""

    model = ShiftFactors
    visible = Public()
    columns = ("constraint", "market", "auction", "count", "effective")
    search = filters = ordering = ("constraint",)

    @row_action("Show factors", {*PARTICIPANT, *SETTLEMENT, *CREDIT}, reads=True)
    def by_point(self, call: ActionCall) -> dict[str, float]:
        from crr.auctions.services.network import factors_by_point

        return factors_by_point(call.row)


class GridTables(Resource):
    """Each version of the grid's buses, branches and points, as they were imported."""

    model = GridTable
    visible = Public()
    columns = ("part", "market", "auction", "effective", "count", "withdrawn")

    @row_action("Show rows", {*PARTICIPANT, *SETTLEMENT, *CREDIT}, reads=True)
    def contents(self, call: ActionCall) -> list[dict[str, Any]]:
        from crr.auctions.services.grids import rows_of

        return rows_of(call.row).to_dicts()
