"""Which rows a forecast's scratch books need."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from django.apps import apps
from django.conf import settings
from django.db.models import Q, QuerySet

from credit import rulebook as rb
from credit.forecast.services.scenarios import Scenario
from crr.auctions.models import Posting
from crr.congestion.services.changes import in_use as congestion_in_use
from settlements.banking.models import EntryStatus
from settlements.billing.models import UNBILLED, Stream
from settlements.defaults.rulebook import FUND
from settlements.defaults.rules.funds import NO_FUND
from settlements.jobs.services import Day
from settlements.markets.models import CounterParty, Market, Participant
from settlements.store import has_rows
from settlements.store.copies import Rows
from settlements.store.overlays import Overlay
from settlements.store.paths import path_to, paths_to

if TYPE_CHECKING:
    from credit.forecast.services.files import ScenarioImport

# What any close may write, of the tables that are too large to copy.
_WRITTEN = (
    *("credit.Result", "crr.Settlement", "crr.PriceDay", "billing.StatementLine"),
    *("ledger.Journal", "ledger.Entry", "ledger.ClosingBalance"),
)
_WRITTEN_BY_WHOLE_MARKET = ("crr", "congestion", "energy")  # the apps whose bulk tables only it writes
# An import only adds to these, or updates them. Any other table that it writes is copied, as for a dry run.
_ADDED_TO = ("crr.Crr", "crr.Pack", "crr.Reduction", "energy.Determinant", "energy.ImportedLine")
_UNREAD = ("jobs.Job", "jobs.StagedShard", "notices.Notice")


def stands_alone(
    party: CounterParty, through: date, scenario: Scenario, imports: Sequence["ScenarioImport"]
) -> bool:
    """Whether nothing that other parties do can reach its figures, so that they can be left out."""
    market = party.market
    day = Day(market, market.business_date)
    if scenario.defaulters or scenario.market_loss or not all(one.concerns_only(party) for one in imports):
        return False
    changing = market.setting_changes.filter(effective__gt=day.date, effective__lte=through)
    if {FUND.key, rb.FREQUENCY.key} & {*scenario.settings, *changing.values_list("key", flat=True)}:
        return False
    if day.rules[FUND] != NO_FUND or day.rules[rb.FREQUENCY] == rb.BILLING_DAYS:
        return False
    if any(one.kind.name == "determinants" for one in imports) or congestion_in_use(day):
        return False  # charges are shared by volume, and rent among CRRs
    if any(
        has_rows(apps.get_model(label), market) for label in ("interest.Event", "interest.InterestCharge")
    ):
        return False
    unbooked = Q(taken=None) | Q(unapplied__gt=0)
    shared = (
        market.default_cases.filter(closed_on=None),
        market.default_declarations.filter(case=None, withdrawn_on=None),
        market.corrections.filter(booked=None, date__range=(day.date, through)),
        market.items.filter(UNBILLED, stream=Stream.MISC),  # these share one due date
        market.payments.filter(unbooked, participant__counter_party=party).exclude(invoice_number=""),
        market.counter_parties.filter(Q(merged_into=party) | Q(pk=party.pk, merged_into__isnull=False)),
        # Its issuer's limit, which others use too, may refuse a letter that is still to be booked.
        market.collateral_movements.filter(counter_party=party, taken=None).exclude(kind="cash"),
        # Whose a receipt is depends on everyone's invoices.
        market.bank_entries.filter(
            status__in=(EntryStatus.WAITING, EntryStatus.SUSPENSE), date__lte=through, amount__gt=0
        ),
        Posting.objects.filter(auction__market=market, auction__results_date__lte=through, posted_on=None),
    )
    return not any(rows.exists() for rows in shared)


def tables(
    market: Market, only: CounterParty | None, imports: Sequence["ScenarioImport"]
) -> list[Rows | Overlay]:
    """For `scratch_books`. With `only`, the market seems to have no other Counter-Party."""
    imported = {
        (rows.model if isinstance(rows, QuerySet) else rows)._meta.label: rows
        for one in imports
        for rows in one.kind.writes
    }
    written = [*_WRITTEN, *(label for label in imported if label in _ADDED_TO)]
    if not only:
        written += sorted(
            one for one in settings.BULK_MODELS if one.split(".")[0] in _WRITTEN_BY_WHOLE_MARKET
        )
    found: list[Rows | Overlay] = [Overlay(apps.get_model(label)) for label in written]
    found += [rows for label, rows in imported.items() if label not in written]
    for model in paths_to(Market):
        label, rows = model._meta.label, model._base_manager.all()
        if label in _UNREAD:
            found.append(rows.none())
        elif only and label not in settings.BULK_MODELS and (own := _own(model, only)):
            found.append(rows.filter(**own))
    return found


def _own(model: Any, party: CounterParty) -> dict[str, Any]:
    if model is not Participant and (path := path_to(Participant, model)):
        return {f"{path}__counter_party": party.pk}
    return {path: party.pk} if (path := path_to(CounterParty, model)) else {}
