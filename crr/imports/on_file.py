"""Comparing a file's CRRs with those that the books have already."""

from collections.abc import Sequence

import polars as pl

from crr.models import Crr
from crr.services.reductions import oversold, unmatched_sales
from crr.services.rows import stored_rows
from settlements.files import limits
from settlements.files.importing import Import, Table

# Each term: its column in the file, and its field in the table.
_TERMS = {
    "sale": ("BidType", "side"),
    "original": ("OriginalCRR_ID", "original"),
    "owner": ("AccountHolder", "owner"),
    "hedge": ("HedgeType", "hedge_type"),
    "source": ("Source", "source"),
    "sink": ("Sink", "sink"),
    "flowgate": ("Flowgate", "flowgate"),
    "block": ("TimeOfUse", "block"),
    "start": ("StartDate", "start"),
    "end": ("EndDate", "end"),
    "tenths": ("MW", "mw"),
    "micros": ("ShadowPricePerMWH", "price"),
}
_SHOWN = 5


def drop_rows_on_file(run: Import, table: Table, edition: int) -> pl.DataFrame:
    """The rows that are new. A CRR ID that is on file with other terms is an error."""
    if not run.market.crr_batches.exists():
        return table.frame
    where = "c.edition = %(edition)s AND c.reference = ANY(string_to_array(%(references)s, E'\\n'))"
    references = table.frame["reference"].str.join("\n").item()
    stored = stored_rows(run.market, where, {"edition": edition, "references": references})
    # A base loading covers one month, so a longer CRR comes again in the next month's.
    key = ["reference", "start"] if edition else ["reference"]
    pairs = table.frame.join(stored, on=key, suffix="_stored", maintain_order="left")
    for term, (column, field) in _TERMS.items():
        if term not in key and (odd := pairs.filter(pl.col(term) != pl.col(f"{term}_stored"))).height:
            held = Crr.objects.in_bulk(odd["id"].head(limits.PROBLEMS).to_list())
            values = {pk: str(getattr(crr, field) or "empty") for pk, crr in held.items()}
            odd = odd.with_columns(held=pl.col("id").replace_strict(values, default=""))
            table.reject_rows(odd, column, f"CRR {{reference}} is already on file with {column} {{held}}")
    if pairs.height:
        run.count("CRRs already on file", pairs.height)
    return table.frame.join(stored, on=key, how="anti", maintain_order="left")


def warn_of_sales(run: Import, table: Table, rows: pl.DataFrame) -> None:
    sales = rows.filter("sale")["reference"].to_list()
    if not sales:
        return
    if unknown := unmatched_sales(run.market, sales):
        run.warn(
            f"{table.name}: {len(unknown):,} sales reduce nothing, as the original CRR is unknown, differs "
            f"in holder, path, block or dates, or is net of the sale already: {_first_few(unknown)}"
        )
    if over := oversold(run.market, sales):
        run.warn(
            f"{table.name}: more MW are sold than were held, which leaves 0 MW of CRR {_first_few(over)}"
        )


def _first_few(references: Sequence[str]) -> str:
    return ", ".join(references[:_SHOWN]) + (", ..." if len(references) > _SHOWN else "")
