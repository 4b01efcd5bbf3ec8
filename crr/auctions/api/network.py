"""Constraints and shift factors."""

from crr.auctions.models import Constraint, ShiftFactors
from settlements.web.declare import CREDIT, PARTICIPANT, SETTLEMENT, ActionCall, Public, Resource, row_action


class Constraints(Resource):
    """The limits of the network. They arrive by the `constraints` import."""

    model = Constraint
    visible = Public()
    columns = ("name", "market", "auction", "month", "tou", "limit", "reverse_limit")
    search = filters = ordering = ("name",)

    @row_action("Remove", SETTLEMENT, when=lambda row: not (row.auction and row.auction.posted_on))
    def remove(self, call: ActionCall) -> str:
        """Takes this constraint, with all its months and blocks, out of its network."""
        from crr.auctions.services.network import remove_constraint

        remove_constraint(call.market, call.row.auction, call.row.name)
        return f"{call.row} was removed."


class Factors(Resource):
    """Each constraint's shift factors. They arrive by the `shift-factors` import."""

    model = ShiftFactors
    visible = Public()
    columns = ("constraint", "market", "auction", "count")
    search = filters = ordering = ("constraint",)

    @row_action("Show factors", {*PARTICIPANT, *SETTLEMENT, *CREDIT}, reads=True)
    def by_point(self, call: ActionCall) -> dict[str, float]:
        from crr.auctions.services.network import factors_by_point

        return factors_by_point(call.row)
