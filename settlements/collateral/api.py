from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any

from django.db.models import Q, QuerySet

from settlements.billing.actions import corrects
from settlements.billing.models import CollateralKind, CollateralMovement
from settlements.collateral.models import (
    INSTRUMENT_KINDS,
    Amendment,
    CashInterest,
    CashYield,
    Instrument,
    InstrumentEntry,
    Issuer,
    Rating,
)
from settlements.collateral.rules import SIZES
from settlements.collateral.services import amending, interest
from settlements.collateral.services.issuers import save_issuer, save_rating
from settlements.collateral.services.watching import review
from settlements.ledger.api import JournalCause
from settlements.markets.models import CounterParty
from settlements.web.declare import CREDIT, ActionCall, Own, Public, Resource, fields, list_action, row_action

REFERENCE = fields.Text(
    max_length=200, help_text="Your own reference. Sending it again with the same content changes nothing."
)
TERMS = {
    "issuer": fields.Text(max_length=200, required=False, help_text="The bank, insurer or guarantor."),
    "expires": fields.Date(required=False, help_text="The first day on which it counts 0."),
}
OF_OWN_INSTRUMENT = Own("instrument__counter_party")


class Instruments(Resource):
    """Letters of credit, surety bonds and guarantees. A new one is posted as a collateral movement."""

    model = Instrument
    visible = Own("counter_party")
    key = "reference"
    columns = ("reference", "counter_party", "kind", "issuer", "expires", "amount", "status")
    extra = {"status": fields.Text(), "warnings": fields.Text()}
    detail_only = ("warnings",)
    conditions = {"in_force": Q(amount__gt=0), "expired": Q(lapsed__gt=0)}
    reveals = ("issuer",)
    inlines = ("entries", "amendments")

    def queryset(self) -> QuerySet[Instrument]:
        return Instrument.objects.select_related("posting")

    @list_action(
        "Put one already held on file",
        CREDIT,
        {
            "reference": REFERENCE,
            "counter_party": fields.Ref(CounterParty),
            "kind": fields.Choice(INSTRUMENT_KINDS),
            "amount": fields.Money(),
            **TERMS,
        },
    )
    def register(self, call: ActionCall, counter_party: CounterParty, **given: Any) -> Instrument:
        """For collateral that the books hold with no instrument, such as an opening balance."""
        one = amending.register_held(counter_party, **given)[0]
        review(call.market)
        return one

    @row_action(
        "Amend or renew",
        CREDIT,
        {
            "reference": REFERENCE,
            "date": fields.Date(required=False, help_text="By default, the open day."),
            "change": fields.Money(required=False, help_text="Added to its amount; negative to reduce it."),
            **TERMS,
        },
        when=lambda row: row.status in amending.AMENDABLE,
    )
    def amend(self, call: ActionCall, reference: str, date: date | None = None, **terms: Any) -> Amendment:
        """What you leave empty stays. A reduction or an earlier expiry needs a second person."""
        return amending.amend(call.row, reference, date, **terms)[0]

    @row_action(
        "Release",
        CREDIT,
        {"reference": REFERENCE, "amount": fields.Money(required=False, help_text="All of it if empty.")},
        when=lambda row: row.amount > 0,
    )
    def release(self, call: ActionCall, **given: Any) -> CollateralMovement:
        """It needs enough available credit, and a second person."""
        return amending.release(call.row, **given)

    @row_action(
        "Replace",
        CREDIT,
        {"reference": REFERENCE, "kind": fields.Choice(CollateralKind), "amount": fields.Money(), **TERMS},
        when=lambda row: row.amount or row.lapsed,
    )
    def replace(self, call: ActionCall, **given: Any) -> CollateralMovement:
        """Posts cash or a new instrument and releases this one, together. A release needs a second person."""
        return amending.replace(call.row, **given)


class Amendments(Resource):
    """Changes to an instrument's amount, expiry or issuer."""

    model = Amendment
    visible = OF_OWN_INSTRUMENT
    key = "reference"
    columns = ("reference", "instrument", "date", "change", "expires", "issuer", "status")
    extra = {"status": fields.Text()}
    reveals = ("issuer", "earlier_issuer")

    reverse = corrects(
        "reverse_amendment",
        "Reverse",
        attrgetter("reference"),
        when=lambda row: row.status in ("waiting", "made"),
    )


class InstrumentEntries(JournalCause):
    """Each change in what an instrument counts for: postings, releases, draws, expiry and renewal."""

    model = InstrumentEntry
    visible = OF_OWN_INSTRUMENT
    columns = ("date", "instrument", "kind", "amount", "application", "movement")


class Issuers(Resource):
    """Banks, insurers and guarantors. The report of issuer limits shows how much room each has."""

    model = Issuer
    key = "code"
    columns = ("code", "name", "net_worth", "size", "group", "market")
    ordering = ("code",)
    inlines = ("ratings", "instruments")

    @list_action(
        "Add or change an issuer",
        CREDIT,
        {
            "code": fields.Text(max_length=200),
            "name": fields.Text(max_length=200, required=False),
            "net_worth": fields.Money(required=False, min_value=0, label="Tangible net worth"),
            "size": fields.Choice(SIZES, required=False, label="AM Best size"),
            "group": fields.Text(max_length=200, required=False, label="Insurer group"),
        },
    )
    def create(self, call: ActionCall, **given: Any) -> Issuer:
        """What you leave empty stays as it is."""
        issuer = save_issuer(call.market, **given)[0]
        review(call.market)
        return issuer

    @row_action(
        "Record a rating",
        CREDIT,
        {
            "agency": fields.Text(max_length=64),
            "rating": fields.Text(max_length=8, help_text="Such as AA- or Aa3; NR if it is withdrawn."),
            "effective": fields.Date(required=False, help_text="By default, the open day."),
        },
    )
    def rate(self, call: ActionCall, agency: str, rating: str, effective: date | None = None) -> Rating:
        """After a downgrade, those who hold its instruments get a notice."""
        saved = save_rating(call.row, agency, effective or call.market.business_date, rating)[0]
        review(call.market)
        return saved


class Ratings(Resource):
    """Of the agencies' latest ratings of an issuer, the lowest counts."""

    model = Rating
    columns = ("effective", "issuer", "agency", "rating")


class Yields(Resource):
    """What cash collateral earns. With none on file, it earns nothing."""

    model = CashYield
    visible = Public()
    columns = ("effective", "annual_rate", "market")
    search = ("market__code",)

    @list_action(
        "Set a yield",
        CREDIT,
        {"effective": fields.Date(), "annual_rate": fields.Number(6, 3, help_text="In per cent.")},
    )
    def create(self, call: ActionCall, effective: date, annual_rate: Decimal) -> CashYield:
        """It needs a second person. Months that have been credited are adjusted at once."""
        saved = interest.save_yield(call.market, effective, annual_rate)[0]
        interest.catch_up(call.market)
        return saved


class Interest(JournalCause):
    """Interest credited to cash collateral."""

    model = CashInterest
    visible = Own("counter_party")
    columns = ("month", "counter_party", "mean_balance", "amount", "credited")
