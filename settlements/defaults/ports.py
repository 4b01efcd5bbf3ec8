"""What defaults ask of the apps above, with the market locked. `config.wiring` says who answers."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Protocol

from settlements.billing.models import Invoice
from settlements.defaults.models import Case
from settlements.kernel.ports import Port
from settlements.markets.models import Market


class Liquidator(Protocol):
    def open_liquidation(self, case: Case, day: date) -> None:
        """Start to liquidate a defaulter's positions. Called once for a declaration, as `day` closes."""

    def withdraw_liquidation(self, case: Case, day: date) -> Sequence[str]:
        """Give back what is unsold, as the declaration is withdrawn. Returns sentences on what changes."""


class ExposureSource(Protocol):
    def tpe_at_last_close(self, day: date, counter_party_ids: Collection[int]) -> Mapping[int, Decimal]:
        """By Counter-Party id, TPE at the last close before `day`. One that has had no close is left out."""


class SeparateDebts(Protocol):
    def set_apart(self, market: Market, unpaid: Mapping[Invoice, Decimal]) -> Mapping[int, Decimal]:
        """By invoice id, the part of what is unpaid that is no ordinary debt.

        Asked on the due date, after collateral and set-off, and whenever such an invoice is paid into.
        """


class ActivitySource(Protocol):
    def monthly_activity(self, market: Market, month: date) -> Mapping[tuple[int, str], Decimal]:
        """The month's MWh that the books themselves show, by participant id and category of activity."""


class MeteredActivity(Protocol):
    def monthly_activity(
        self, market: Market, month: date, true_up: bool, alone: bool
    ) -> Mapping[tuple[int, str], Decimal]:
        """The month's MWh from bill determinants, by participant id and category.

        There is none if `true_up` data is needed and not complete; nor, when they must stand `alone` as no
        activity is imported, if some participant was settled without determinants.
        """

    def months_resettled(self, market: Market, day: date) -> Sequence[date]:
        """The earlier months whose DAM determinants were settled, or settled again, on this day."""

    def months_with_activity(self, market: Market, before: date) -> Sequence[date]:
        """The months that have determinants and ended before this day."""


METERED_ACTIVITY: Port[MeteredActivity] = Port("defaults.metered_activity")
LIQUIDATOR: Port[Liquidator] = Port("defaults.liquidator")
EXPOSURE_SOURCE: Port[ExposureSource] = Port("defaults.exposure_source")
# The answers of several implementations are added up.
SEPARATE_DEBTS: Port[Sequence[SeparateDebts]] = Port("defaults.separate_debts")
ACTIVITY_SOURCES: Port[Sequence[ActivitySource]] = Port("defaults.activity_sources")
