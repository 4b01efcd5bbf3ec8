from datetime import date
from typing import Any

from django.db.models import Q

from settlements.disputes.models import HeldPrices, MarketNotice, ReadingError, StatementError
from settlements.disputes.services import errors, prices, reading_errors
from settlements.energy.services.correcting import WRITTEN, parse_corrected
from settlements.kernel.errors import UserError
from settlements.markets.models import Participant
from settlements.web.declare import SETTLEMENT, ActionCall, Public, Resource, fields, list_action, row_action

NOTE = {"note": fields.Text(max_length=2000)}


class StatementErrors(Resource):
    """Errors other than prices. The report `resettlement-tests` shows which days they resettle."""

    model = StatementError
    columns = ("reference", "statement", "charge_type", "amount", "found", "trigger", "resettlement")
    search = ("reference", "statement__participant__code")
    conditions = {"resettled": Q(resettlement__isnull=False)}

    @list_action(
        "Record an error",
        SETTLEMENT,
        {
            "reference": fields.Text(max_length=200),
            "participant": fields.Ref(Participant),
            "stream": fields.Choice(["DAM", "RTM"]),
            "operating_day": fields.Date(),
            "charge_type": fields.Text(max_length=64, default="", allow_blank=True),
            "amount": fields.Money(help_text="The right amount less the stated one."),
            "reason": fields.Text(max_length=1000, help_text="The whole market reads it."),
            "unbalanced": fields.Flag(default=False, help_text="It leaves the operator out of balance."),
        },
    )
    def create(self, call: ActionCall, **given: Any) -> StatementError:
        return errors.record_error(**given)[0]

    @list_action(
        "Resettle the days that qualify",
        SETTLEMENT,
        {"board_day": fields.Date(required=False, help_text="Only this day, which the Board has directed.")},
    )
    def resettle(self, call: ActionCall, board_day: date | None = None) -> str:
        """It needs a second person, and you both see each statement that would change."""
        return f"Resettlements recorded: {len(errors.resettle_errors(call.market, board_day))}."

    @row_action("Withdraw", SETTLEMENT, when=lambda row: not (row.withdrawn or row.resettlement_id))
    def withdraw(self, call: ActionCall) -> StatementError:
        return errors.withdraw_error(call.row)


class DeterminantErrors(Resource):
    """Wrong readings. The report `resettlement-tests` shows whom they move, and which days they resettle."""

    model = ReadingError
    columns = ("reference", "participant", "operating_day", "reading", "found", "trigger", "resettled")
    search = ("reference", "participant__code")

    @list_action(
        "Record an error",
        SETTLEMENT,
        {
            "reference": fields.Text(max_length=200),
            "participant": fields.Ref(Participant),
            "operating_day": fields.Date(),
            "reading": fields.Text(max_length=500, help_text=f"The right one: {WRITTEN}."),
            "reason": fields.Text(max_length=1000, help_text="The whole market reads it."),
        },
    )
    def create(self, call: ActionCall, reading: str, operating_day: date, **given: Any) -> ReadingError:
        """Nothing changes until its day is resettled."""
        found = parse_corrected(reading)
        if len(found) != 1 or found[0].operating_day not in (None, operating_day):
            raise UserError(f"Give one reading, of {operating_day}.")
        return reading_errors.record_reading_error(
            right=found[0]._replace(operating_day=operating_day), **given
        )[0]

    @row_action("Withdraw", SETTLEMENT, when=lambda row: not (row.withdrawn or row.resettled))
    def withdraw(self, call: ActionCall) -> ReadingError:
        return reading_errors.withdraw_reading_error(call.row)


class HeldPriceCorrections(Resource):
    """Changes to final prices, which wait for an approval while `prices.hold_corrections` is on."""

    model = HeldPrices
    columns = ("day", "kind", "count", "for_board", "received", "notice_by", "status", "market")
    search = ("origin",)
    hidden = ("digest", "prices")
    detail_only = ("impacts",)

    @row_action(
        "Record an approval",
        SETTLEMENT,
        {
            **NOTE,
            "authority": fields.Choice(prices.AUTHORITIES, default=prices.BOARD),
            "noticed": fields.Date(required=False, help_text="When the market was told, if before it came."),
        },
        when=lambda row: not row.decided,
    )
    def approve(self, call: ActionCall, **given: Any) -> HeldPrices:
        """The prices change, and the next close resettles the day. It needs a second person."""
        return prices.approve_prices(call.row, **given)

    @row_action("Decline", SETTLEMENT, NOTE, when=lambda row: not row.decided)
    def decline(self, call: ActionCall, note: str) -> HeldPrices:
        return prices.decline_prices(call.row, note)


class MarketNotices(Resource):
    """Each day's resettlements, with their reason and their totals by charge type."""

    model = MarketNotice
    visible = Public()
    columns = ("date", "stream", "reason", "market")
    search = ("reason",)
