"""A scenario's files: read before the scratch books open, and imported into them."""

from collections.abc import Sequence
from typing import Any
from uuid import uuid4

import polars as pl
from django.db.models import QuerySet

from credit.forecast.services.scenarios import OWN_KINDS, PRICE_KINDS
from crr.models import Crr
from settlements.files.columns import Format
from settlements.files.models import ImportLog
from settlements.files.problems import BadFile
from settlements.files.services.attempts import Attempt
from settlements.files.sources import SourceFile
from settlements.files.table import Table
from settlements.markets.models import CounterParty, Market

_OWNERS = ("participant", "AccountHolder", "counter_party")


class ScenarioImport(Attempt):
    """The real import, with no log. A `reader`'s file is first confined to its own affairs."""

    def __init__(self, market: Market, kind: str, source: SourceFile, reader: CounterParty | None) -> None:
        super().__init__(ImportLog(market=market, kind=kind), lambda fraction, note: None)
        self.reader = reader
        if problems := self._read([source], 1):
            raise BadFile(problems)

    def _validate(self, table: Table) -> None:
        if self.reader:
            confine(table, self.kind.name, self.reader)
        super()._validate(table)

    def load_into(self, scratch: Market) -> list[str]:
        """Gives the import's warnings."""
        of_the_file = [*self.run.warnings]
        self._load(scratch)
        # Loading determinants reports on the whole day, with everyone's missing readings and trades.
        return of_the_file if self.reader and self.kind.name == "determinants" else self.run.warnings

    def concerns_only(self, party: CounterParty) -> bool:
        if self.kind.name not in OWN_KINDS:
            return self.kind.name in PRICE_KINDS
        return not any(
            table.frame.select(_strangers(column, party).any()).item()
            for table in self.tables
            for column in _OWNERS
            if column in table.frame.columns
        )


def confine(table: Table, kind: str, party: CounterParty) -> None:
    """No answer may depend on what another party has on file, or on whether it exists."""
    columns = table.frame.columns
    if kind == "statements" and isinstance(table.layout, Format):  # ERCOT's XML may give a customer ID
        ids = party.participants.values_list("customer_id", "code")
        codes = {str(customer): code for customer, code in ids if customer}
        table.frame = table.frame.with_columns(pl.col("participant").replace(codes))
    for column in (name for name in _OWNERS if name in columns):
        table.reject(_strangers(column, party), column, f"is not one of {party}'s own")
    if "site" in columns:
        table.reject(pl.col("site").fill_null("") != "", "site", "can be shared, so only staff can try it")
    market = party.market
    if kind == "payments":
        own = market.invoices.filter(participant__counter_party=party).values_list("number", flat=True)
        named = pl.col("invoice").fill_null("")
        table.reject(~named.is_in(["", *own]), "invoice", f"is not one of {party}'s invoices")
        _set_apart(table, "reference", market.payments.filter(participant__counter_party=party))
    elif kind == "collateral":
        _set_apart(table, "reference", market.collateral_movements.filter(counter_party=party))
        # An issuer's limit is used by everyone's letters, and an instrument may be anyone's.
        shared = [name for name in ("issuer", "instrument") if name in columns]
        table.frame = table.frame.with_columns(
            pl.when(False).then(pl.col(name)).alias(name) for name in shared
        )
    elif kind == "crr-holdings":
        _set_apart(table, "CRR_ID", Crr.objects.filter(market=market, owner__counter_party=party))


def _strangers(column: str, party: CounterParty) -> pl.Expr:
    own: Sequence[str] = [party.code]
    if column != "counter_party":
        own = list(party.participants.values_list("code", flat=True))
    return ~pl.col(column).is_in(own).fill_null(True)


def _set_apart(table: Table, column: str, own: QuerySet[Any]) -> None:
    """A reference that is not the party's own yet may be another's, and a clash would quote that row."""
    given = table.frame[column].drop_nulls().to_list()
    known = pl.Series(
        list(own.filter(reference__in=given).values_list("reference", flat=True)), dtype=pl.String
    )
    renamed = pl.col(column) + f"~{uuid4().hex[:6]}"
    kept = pl.when(pl.col(column).is_in(known.implode())).then(pl.col(column)).otherwise(renamed)
    table.frame = table.frame.with_columns(kept.alias(column))
