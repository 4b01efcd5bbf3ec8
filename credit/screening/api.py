from datetime import date
from decimal import Decimal
from typing import Any

from credit.screening.models import Review, Submission, Usage
from credit.screening.rules.bids import KINDS, Bid, parse_curve
from credit.screening.services import cancelling, reviews, screening
from credit.screening.services.limits import Room, load_rooms
from settlements.files.sources import SourceFile, check_size
from settlements.kernel.errors import UserError
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import CODE_LENGTH, CounterParty, Participant
from settlements.markets.rules.reserves import SERVICES
from settlements.web.declare import (
    ANALYSTS,
    CREDIT,
    PARTICIPANT,
    ActionCall,
    Own,
    Resource,
    fields,
    list_action,
    row_action,
)

SENDERS = PARTICIPANT | ANALYSTS
REASON = fields.Text(max_length=1000, required=False, allow_blank=True)


def _code(help_text: str = "") -> fields.Text:
    return fields.Text(max_length=CODE_LENGTH, required=False, allow_blank=True, help_text=help_text)


def _factor() -> fields.Number:
    return fields.Number(2, 1, required=False, help_text="From 0 to 1. Left out, it is computed.")


def _is_ahead(row: Submission | Usage) -> bool:
    return row.operating_day > row.market.business_date


class Submissions(Resource):
    """DAM bids and offers, each screened against the limit that its Counter-Party had left."""

    model = Submission
    visible = Own("counter_party")
    columns = (
        *("reference", "participant", "operating_day", "hour_ending", "kind", "point", "mw"),
        *("status", "exposure", "left"),
    )
    search = ("reference", "participant__code", "point")
    filters = ("reference", "point")
    hidden = ("alone", "pool")

    @list_action(
        "Submit a bid or offer",
        SENDERS,
        {
            "reference": fields.Text(
                max_length=CODE_LENGTH, help_text="Your own. Sent again once accepted, it changes nothing."
            ),
            "participant": fields.Ref(Participant, help_text="The QSE."),
            "operating_day": fields.Date(required=False, help_text="By default the day after the open day."),
            "hour_ending": fields.Integer(min_value=1, max_value=24),
            "kind": fields.Choice([(name, kind.label) for name, kind in KINDS.items()]),
            "mw": fields.Number(3, 7, required=False, label="MW"),
            "price": fields.Number(2, 7, required=False, help_text="In $/MWh."),
            "curve": fields.Text(
                max_length=3000, required=False, help_text="In place of MW and price: 10@200, 20@50."
            ),
            "point": _code("The settlement point, or a PTP bid's source."),
            "sink": _code("For a PTP bid."),
            "service": fields.Choice(SERVICES, required=False, help_text="For reserves."),
            "resource": _code("For a three-part or storage offer."),
            "configuration": _code("If the resource is a combined cycle."),
            "repeated_hour": fields.Flag(default=False, help_text="The second hour ending 2 in autumn."),
        },
        locks=False,
    )
    def create(
        self,
        call: ActionCall,
        participant: Participant,
        operating_day: date | None = None,
        mw: Decimal | None = None,
        price: Decimal | None = None,
        curve: str = "",
        **terms: Any,
    ) -> Submission:
        """It is kept whether accepted or rejected, so read its status. A rejected one may be sent again."""
        if bool(curve) == (mw is not None) or (curve and price is not None):
            raise UserError("Give either the MW and their price, or a curve.")
        steps = parse_curve(curve) if mw is None else ((mw, price),)
        day = operating_day or call.market.business_date + ONE_DAY
        bid = Bid(participant.code, operating_day=day, steps=steps, **terms)
        return screening.submit(call.market, bid, "entered by staff" if call.caller.is_staff else "")

    @list_action(
        "Submit or try a file",
        SENDERS,
        {
            "file": fields.Upload(help_text="Its columns are named as the fields of a single submission."),
            "dry_run": fields.Flag(default=False, help_text="Say what it would cost, and store nothing."),
        },
        locks=False,
    )
    def file(self, call: ActionCall, file: Any, dry_run: bool) -> dict[str, Any]:
        """Its submissions are screened in order. If any row is malformed, none is."""
        from credit.screening import files  # polars is slow to load

        check_size(file.name, file.size)
        warnings: list[str] = []
        source, only = SourceFile(file.name, file.read()), call.caller.counter_party
        outcomes = files.screen_files(call.market, [source], warnings.append, dry_run, only)
        rows = [dict(zip(files.COLUMNS, files.as_row(one), strict=True)) for one in outcomes]
        return {"summary": files.summary(outcomes, dry_run), "warnings": warnings, "submissions": rows}

    @row_action(
        "Cancel",
        SENDERS,
        {
            "reason": REASON,
            "drop_bids": fields.Flag(
                default=False, help_text="If bids rely on this offer, cancel the newest of them too."
            ),
        },
        when=lambda row: row.status == Submission.Status.ACCEPTED and _is_ahead(row),
        locks=False,
    )
    def cancel(self, call: ActionCall, drop_bids: bool, reason: str = "") -> Submission:
        """Its part of the limit is freed, and any CRRs that it matched pass to other bids."""
        row = call.row
        return cancelling.cancel(
            row.participant.counter_party, row.operating_day, [row.pk], reason, drop_bids
        )[0]


def room_of(row: Usage) -> Room | None:
    """None once the day has begun."""
    party = row.counter_party.merged_into_id or row.counter_party_id
    return load_rooms(row.market, [party])[party] if _is_ahead(row) else None


class LimitUse(Resource):
    """How much of its DAM limit each Counter-Party has used, by operating day."""

    model = Usage
    path = "dam-limit-use"
    visible = Own("counter_party")
    columns = ("operating_day", "counter_party", "used", "accepted", "rejected", "cancelled")
    ordering = ("-operating_day", "-used")
    extra = {
        "limit": fields.Computed(lambda row: str(room.limit) if (room := room_of(row)) else ""),
        "left": fields.Computed(
            lambda row: str(room.left(row.operating_day)) if (room := room_of(row)) else ""
        ),
    }
    detail_only = ("limit", "left")

    @row_action(
        "Cancel all",
        SENDERS,
        {"reason": REASON},
        when=lambda row: row.accepted and _is_ahead(row),
        locks=False,
    )
    def cancel_all(self, call: ActionCall, reason: str = "") -> Usage:
        """Cancels every accepted submission of this Counter-Party for the day."""
        usage: Usage = call.row
        cancelling.cancel(usage.counter_party, usage.operating_day, reason=reason)
        return usage


class Reviews(Resource):
    """The factors e1, e2 and e3 of DAM screening. A Counter-Party's newest review holds."""

    model = Review
    path = "dam-factors"
    visible = Own("counter_party")
    columns = ("date", "counter_party", "e1", "e2", "e3", "favourable", "reason")

    @list_action(
        "Set treatment and overrides",
        CREDIT,
        {
            "counter_party": fields.Ref(CounterParty),
            "favourable": fields.Flag(default=False, help_text="Whether it has favourable treatment."),
            **{name: _factor() for name in ("e1", "e2", "e3")},
            "reason": fields.Text(max_length=1000, help_text="The Counter-Party reads it."),
        },
        locks=False,
    )
    def create(self, call: ActionCall, counter_party: CounterParty, **decided: Any) -> Review:
        """This replaces all earlier decisions, and needs a second person."""
        return reviews.set_factors(counter_party, **decided)

    @list_action("Review now", CREDIT, {"counter_party": fields.Ref(CounterParty)}, locks=False)
    def review(self, call: ActionCall, counter_party: CounterParty) -> Review:
        """Works the factors out from the latest days, keeping the treatment and any overrides."""
        return reviews.review_now(counter_party)
