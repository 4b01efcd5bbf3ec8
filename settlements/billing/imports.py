import polars as pl

from settlements.billing.models import CollateralKind, Run, Statement
from settlements.billing.services import record_collateral, take_in
from settlements.billing.services.payments import checked_payment
from settlements.billing.services.statements import STREAMS
from settlements.files import columns as c
from settlements.files.importing import Import, Layout, Table, import_kind
from settlements.kernel.money import LARGEST
from settlements.store import copy_rows, insert_all

_DIGITS = LARGEST.adjusted() + 1

COLLATERAL = Layout(
    c.Code("reference", max_length=200),
    c.Code("counter_party"),
    c.Date("date"),
    c.Money("amount", digits=_DIGITS),
    c.Choice("kind", CollateralKind.values, default="cash"),
)
STATEMENTS = Layout(
    c.Code("participant"),
    c.Choice("stream", STREAMS),
    c.Date("operating_day"),
    c.Money("amount", digits=_DIGITS),
    c.Choice("run", Run.values, default="initial"),
)
PAYMENTS = Layout(
    c.Code("reference", max_length=200),
    c.Code("participant"),
    c.Date("date"),
    c.Money("amount", minimum=0, digits=_DIGITS),
    c.Code("invoice", aliases=["invoice_number"], default=""),
)


@import_kind("collateral", COLLATERAL)
def collateral(run: Import, table: Table) -> None:
    """Collateral posted, or withdrawn if the amount is negative."""
    table.distinct("reference")
    parties = {party.code: party for party in run.market.counter_parties.all()}
    new = []
    for row in table.rows():
        with row.checked():
            party = row.find("counter_party", parties)
            movement, created = record_collateral(
                party, row.reference, row.date, row.amount, row.kind, book=False
            )
            run.count("movements recorded" if created else "already on file")
            if created:
                new.append(movement)
    take_in(run.market, new)


@import_kind("payments", PAYMENTS)
def payments(run: Import, table: Table) -> None:
    """Payments received. One that names no invoice pays the participant's oldest."""
    market = run.market
    references = table.distinct("reference")["reference"].to_list()
    participants = {participant.code: participant for participant in market.participants.all()}
    on_file = market.payments.filter(reference__in=references).select_related("participant")
    stored = {payment.reference: payment for payment in on_file}
    new = []
    for row in table.rows():
        with row.checked("invoice"):
            payer = row.find("participant", participants)
            held = stored.get(row.reference)
            payment = checked_payment(payer, row.reference, row.date, row.amount, row.invoice, held)
            if held:
                run.count("already on file")
            else:
                new.append(payment)
    run.count("payments recorded", len(new))
    take_in(market, insert_all(new))


@import_kind("statements", STATEMENTS)
def statements(run: Import, table: Table) -> None:
    """Each participant's net for a stream and operating day. A later run gives the day's new total."""
    table.distinct("participant", "stream", "operating_day", "run")
    given = table.lookup("participant", dict(run.market.participants.values_list("code", "pk")))
    key = ["participant_id", "stream", "operating_day", "run"]
    days = given["operating_day"].unique().to_list()
    on_file = run.market.statements.filter(operating_day__in=days).values_list(*key, "amount")
    schema = {**given.select(key).schema, "stored": given.schema["amount"]}
    both = given.join(pl.DataFrame(list(on_file), schema, orient="row"), key, "left", maintain_order="left")
    table.reject_rows(
        both.filter(pl.col("stored") != pl.col("amount")),
        "amount",
        "the {run} {stream} statement of {participant} for {operating_day} is already on file with amount"
        " {stored}, not {amount}; a correction comes as a later run",
    )
    new = both.filter(pl.col("stored").is_null()).select(pl.lit(run.market.pk), *key, "amount")
    copy_rows(Statement, ["market", *key, "amount"], new.cast(pl.String).iter_rows())
    run.count("statements recorded", new.height)
    if new.height < given.height:
        run.count("already on file", given.height - new.height)
