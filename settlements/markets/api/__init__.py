from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from settlements.access.callers import SUPERUSER
from settlements.billing.actions import Correctable, corrects
from settlements.jobs.services import wake
from settlements.kernel.approvals import needs_approval
from settlements.kernel.rulebook import RULEBOOKS, SETTINGS, setting_named
from settlements.markets import services
from settlements.markets.api import prices  # noqa: F401 (importing it declares them)
from settlements.markets.checks import check_books
from settlements.markets.models import (
    CODE_LENGTH,
    CounterParty,
    Holiday,
    Market,
    MarketTotal,
    Participant,
    Role,
    SettingChange,
    UnsecuredLimit,
)
from settlements.markets.services import departures, limits
from settlements.markets.services.totals import TotalsBook
from settlements.store import require_same
from settlements.web import fields
from settlements.web.declare import (
    ANALYSTS,
    CREDIT,
    EVERYONE,
    SETTLEMENT,
    STAFF,
    ActionCall,
    Own,
    Public,
    Resource,
    list_action,
    row_action,
)

CODE = fields.Text(max_length=CODE_LENGTH)
NAME = fields.Text(required=False, allow_blank=True, max_length=200)
PARTY = {
    "name": NAME,
    "email": fields.Text(required=False, allow_blank=True, label="E-mail"),
    "unsecured_limit": fields.Money(required=False, min_value=0),
    "initial_liability": fields.Money(required=False, min_value=0),
    "first_priority_lien": fields.Flag(required=False),
    "first_activity": fields.Date(required=False, help_text="If earlier than the history on file."),
    "first_invoice": fields.Date(required=False, help_text="If earlier than the history on file."),
}
FROM = fields.Date(required=False, help_text="The open day if empty.")
PARTICIPANT = {
    "counter_party": fields.Ref(CounterParty, required=False),
    "name": NAME,
    "customer_id": fields.Integer(required=False, min_value=0, max_value=2**63 - 1, label="Customer ID"),
}


class Markets(Resource):
    model = Market
    visible = Public()
    key = "code"
    columns = ("code", "name", "rulebook", "business_date", "live", "made_up")
    ordering = ("code",)

    @list_action(
        "Add a market",
        SUPERUSER,
        {
            "code": fields.Text(),
            "name": NAME,
            "rulebook": fields.Choice(RULEBOOKS),
            "start": fields.Date(help_text="The first open day."),
            "live": fields.Flag(default=False, help_text="Each day closes automatically when it ends."),
        },
    )
    def create(self, call: ActionCall, **details: Any) -> Market:
        """The market starts from its rulebook's preset."""
        return services.create_market(**details)

    @row_action(
        "Settings",
        EVERYONE,
        {"day": fields.Date(required=False, help_text="The open day if empty.")},
        reads=True,
    )
    def settings(self, call: ActionCall, day: date | None = None) -> list[dict[str, str]]:
        """Every setting in force on a day, beside its preset."""
        rules = services.rulebook_for(call.market, day)
        return [
            {
                "key": key,
                "value": rules.text(setting),
                "preset": setting.preset(rules.name),
                "meaning": setting.help,
                "source": setting.source,
            }
            for key, setting in sorted(SETTINGS.items())
        ]

    @row_action("Check the books", STAFF, reads=True)
    def check(self, call: ActionCall) -> dict[str, Any]:
        """What `gridsettle check` does."""
        problems = [str(problem) for problem in check_books(call.market)]
        return {"in_order": not problems, "problems": problems}


class SettingChanges(Resource):
    """Dated overrides of a market's rulebook."""

    model = SettingChange
    visible = Public()
    columns = ("key", "value", "effective", "replaced", "market", "reason", "created")
    extra = {"replaced": fields.Flag(help_text="A later change for the same day holds in its place.")}
    search = ("key", "reason")
    filters = ("key",)
    staff_fields = ("reason",)

    def queryset(self) -> QuerySet[SettingChange]:
        same = {name: OuterRef(name) for name in ("market", "key", "effective")}
        later = SettingChange.objects.filter(**same, pk__gt=OuterRef("pk"))
        return SettingChange.objects.annotate(replaced=Exists(later))

    @list_action(
        "Change a setting",
        ANALYSTS,
        {
            "key": fields.Choice(sorted(SETTINGS)),
            "value": fields.Text(allow_blank=True, max_length=2000),
            "effective": fields.Date(required=False, help_text="The open day if empty."),
            "reason": fields.Text(default="", allow_blank=True, max_length=2000),
        },
    )
    def create(
        self, call: ActionCall, key: str, value: str, reason: str, effective: date | None = None
    ) -> SettingChange:
        """Needs a second person. Closed days keep the rules that they had."""
        day = effective or call.market.business_date
        before = services.rulebook_for(call.market, day).text(setting_named(key))
        needs_approval(
            f"Change {key} in {call.market} from {before!r} to {value!r}, effective {day}",
            "markets.change_setting",
            market=call.market.code,
            key=key,
            before=before,
            after=value,
            day=day,
        )
        return services.change_setting(call.market, key, value, day, reason)


class Holidays(Resource):
    """Exceptions to a calendar's rule: a further closed day, or a usual holiday that is open."""

    model = Holiday
    visible = Public()
    columns = ("date", "calendar", "is_open", "name", "market")
    ordering = ("-date",)

    @list_action(
        "Set a holiday",
        ANALYSTS,
        {
            "calendar": fields.Choice(Holiday.Calendar),
            "date": fields.Date(),
            "is_open": fields.Flag(default=False, label="Open"),
            "name": NAME,
        },
    )
    def create(self, call: ActionCall, calendar: str, date: date, is_open: bool, name: str = "") -> Holiday:
        """Needs a second person, as it moves due dates. Invoices already issued keep theirs."""
        needs_approval(
            f"{'Open' if is_open else 'Close'} {date} on the {calendar} calendar of {call.market}",
            "markets.set_holiday",
            market=call.market.code,
            calendar=calendar,
            day=date,
            is_open=is_open,
        )
        return services.set_holiday(call.market, calendar, date, is_open, name)


class CounterParties(Resource):
    model = CounterParty
    visible = Own("pk")
    key = "code"
    columns = ("code", "name", "market", "unsecured_limit", "initial_liability", "first_priority_lien")
    ordering = ("code",)
    inlines = ("participants", "unsecured_limits")
    reveals = ("merged_into",)

    @list_action("Add a Counter-Party", CREDIT, {"code": CODE, **PARTY})
    def create(self, call: ActionCall, code: str, **details: Any) -> CounterParty:
        if stored := call.market.counter_parties.filter(code=code).first():
            require_same(stored, details)
        return services.save_counter_party(call.market, code, **details)[0]

    @row_action("Edit", CREDIT, PARTY, prefill=True)
    def edit(self, call: ActionCall, **details: Any) -> CounterParty:
        """Changes the fields given."""
        return services.save_counter_party(call.market, call.row.code, **details)[0]

    @row_action("Terminate", CREDIT, {"date": FROM}, when=lambda party: not party.terminated)
    def terminate(self, call: ActionCall, date: date | None = None) -> CounterParty:
        """Needs a second person. From that day it takes no new positions and owes no independent amount."""
        return departures.terminate(call.row, date)

    @row_action("Reinstate", CREDIT, when=lambda party: party.terminated and not party.released)
    def reinstate(self, call: ActionCall) -> CounterParty:
        """Needs a second person. Takes back a termination."""
        return departures.reinstate(call.row)

    @row_action(
        "Release all collateral",
        CREDIT,
        when=lambda party: (
            party.terminated and not party.released and party.is_terminated(party.market.business_date)
        ),
    )
    def release(self, call: ActionCall) -> CounterParty:
        """Needs a second person. For a terminated Counter-Party from which nothing further can fall due."""
        return departures.release(call.row)

    @row_action(
        "Merge into another",
        CREDIT,
        {"into": fields.Ref(CounterParty)},
        when=lambda party: not party.released,
    )
    def merge(self, call: ActionCall, into: CounterParty) -> CounterParty:
        """Needs a second person, and is final. Its participants, collateral and history pass to the other."""
        return departures.merge(call.row, into)


class UnsecuredLimits(Resource):
    """Each Counter-Party's unsecured limits, from their dates."""

    model = UnsecuredLimit
    visible = Own("counter_party")
    columns = ("effective", "counter_party", "amount", "reason")
    staff_fields = ("reason",)

    @list_action(
        "Set an unsecured limit",
        CREDIT,
        {
            "counter_party": fields.Ref(CounterParty),
            "amount": fields.Money(min_value=0),
            "effective": FROM,
            "reason": fields.Text(default="", allow_blank=True, max_length=2000),
        },
    )
    def create(
        self,
        call: ActionCall,
        counter_party: CounterParty,
        amount: Decimal,
        reason: str,
        effective: date | None = None,
    ) -> UnsecuredLimit:
        """Where `approvals.limits` is on, raising one needs a second person."""
        return limits.set_unsecured_limit(counter_party, amount, effective, reason)[0]


class Participants(Correctable):
    model = Participant
    visible = Own("counter_party")
    key = "code"
    columns = ("code", "name", "role", "counter_party", "market")
    ordering = ("code",)

    refund = corrects(
        "refund",
        "Refund credit",
        lambda participant: participant.code,
        when=lambda participant: participant.payments.filter(unapplied__gt=0).exists(),
    )

    @list_action("Add a participant", ANALYSTS, {"code": CODE, "role": fields.Choice(Role), **PARTICIPANT})
    def create(self, call: ActionCall, code: str, **details: Any) -> Participant:
        """With no Counter-Party named, it gets one with the same code."""
        if stored := call.market.participants.filter(code=code).first():
            require_same(stored, details)
        return services.save_participant(call.market, code, **details)[0]

    @row_action("Edit", ANALYSTS, {"role": fields.Choice(Role, required=False), **PARTICIPANT}, prefill=True)
    def edit(self, call: ActionCall, **details: Any) -> Participant:
        """Changes the fields given."""
        return services.save_participant(call.market, call.row.code, **{"role": call.row.role, **details})[0]


class MarketTotals(Resource):
    """The whole market's totals, for books that hold only their own part."""

    model = MarketTotal
    visible = Public()
    columns = ("operating_day", "name", "hour_ending", "interval", "run", "value", "market")
    ordering = ("-operating_day",)
    filters = ("name",)

    @list_action(
        "Record a market total",
        SETTLEMENT,
        {
            "name": CODE,
            "operating_day": fields.Date(),
            "value": fields.Number(places=6, digits=15),
            "hour_ending": fields.Integer(required=False, min_value=1, max_value=24),
            "interval": fields.Integer(required=False, min_value=1, max_value=4),
            "repeated_hour": fields.Flag(default=False),
            "run": fields.Choice(MarketTotal.Run, default=MarketTotal.Run.INITIAL.value),
            "correct": fields.Flag(default=False, help_text="Replace the figure on file if it differs."),
        },
    )
    def create(self, call: ActionCall, correct: bool, **row: Any) -> MarketTotal:
        """As a row of the `market-totals` import."""
        book = TotalsBook(call.market, [row["operating_day"]])
        total, _ = book.add(MarketTotal(**row), correct)
        book.save()
        wake(call.market)
        return total
