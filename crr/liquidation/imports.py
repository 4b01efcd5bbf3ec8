from collections import defaultdict

from crr.auctions.imports import MOST_PRICE, auction_column
from crr.liquidation.models import OutsideAward
from crr.liquidation.rules.names import ROLLING
from crr.liquidation.services import one_time, results
from crr.models import Crr, Pack, Reduction
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Row, Table, import_kind
from settlements.kernel.errors import UserError

TERMS = ("month", "tou", "hedge_type", "mw", "price")
DEFAULT = c.Code("default", max_length=128, help="The reference of its row in `defaults`.")


@import_kind(
    "liquidation-awards",
    Layout(
        DEFAULT,
        auction_column(),
        c.Month("month", optional=True),
        c.Choice("tou", BLOCKS, optional=True),
        c.Choice("hedge_type", HEDGES, optional=True),
        c.Number(
            "mw", places=1, digits=12, minimum=0, help="A row of 0 needs no month, block, type or price."
        ),
        c.Number("price", optional=True, minimum=-MOST_PRICE, maximum=MOST_PRICE, help="$/MWh."),
        c.Code("crr", optional=True, aliases=["CRR_ID"], help="Under `rolling`, the CRR that sold."),
    ),
    roles=SETTLEMENT,
    sealed=False,
    writes=[Crr, Pack, Reduction],
)
def liquidation_awards(run: Import, table: Table) -> None:
    """What an outside auction engine sold of a default's offers. Offers with no row are unsold."""
    declarations = {one.reference: one for one in run.market.default_declarations.all()}
    auctions = {auction.name: auction for auction in run.market.auctions.all()}
    given: dict[tuple[str, str], list[tuple[Row, OutsideAward | None]]] = defaultdict(list)
    for row in table.rows():
        with row.checked():
            row.find("default", declarations)
            auction = row.find("auction", auctions)
            rows, terms = given[row.default, row.auction], row.filled(*TERMS, "crr")
            lacking = [column for column in TERMS if column not in terms]
            if row.mw and lacking:
                row.fail(lacking[0], "is needed where MW were sold")
            if row.mw and not auction.start <= row.month <= auction.end:
                row.fail("month", f"{auction} sells {auction.start:%Y-%m} to {auction.end:%Y-%m}")
            rows.append((row, None if lacking else OutsideAward(**terms)))

    for (default, name), rows in sorted(given.items(), key=lambda item: auctions[item[0][1]].results_date):
        declaration, whole = declarations[default], [(row, award) for row, award in rows if award]
        awards = _distinct(whole, several=results.method_of(declaration) == ROLLING)
        try:
            new = results.record_results(declaration, auctions[name], awards)
        except results.AwardRefused as error:
            at_fault = next((row for row, award in rows if award is error.award), rows[0][0])
            at_fault.fail(error.field, str(error))
        except UserError as error:
            rows[0][0].fail("auction", str(error))
        run.count("auctions' results complete")
        run.count("awards recorded", new)
        run.count("awards already on file", len(whole) - new)


def _distinct(rows: list[tuple[Row, OutsideAward]], several: bool) -> list[OutsideAward]:
    """Drop repeats. With `several`, rows that name no CRR are each a sale, as each path has its own price."""
    first: dict[object, OutsideAward] = {}
    for number, (row, award) in enumerate(rows):
        earlier = first.setdefault(number if several and not award.crr else award.key, award)
        for column in ("mw", "price"):
            if getattr(earlier, column) != getattr(award, column):
                row.fail(
                    column, f"conflicts with {getattr(earlier, column)} in an earlier row for the same offer"
                )
    return list(first.values())


@import_kind(
    "one-time-bids",
    Layout(DEFAULT, c.Code("participant"), c.Date("date"), c.Money("amount", minimum=0, help="0 withdraws.")),
    roles=SETTLEMENT,
    sealed=True,
    unique=["default", "participant", "date"],
)
def one_time_bids(run: Import, table: Table) -> None:
    """Sealed bids for the whole of a default's portfolio. A participant's latest holds."""
    declarations = {one.reference: one for one in run.market.default_declarations.all()}
    participants = {one.code: one for one in run.market.participants.all()}
    for row in table.rows():
        with row.checked():
            declaration, participant = (
                row.find("default", declarations),
                row.find("participant", participants),
            )
            same_day = declaration.one_time_bids.filter(participant=participant, date=row.date)
            if not (amounts := set(same_day.values_list("amount", flat=True))):
                one_time.record_bid(declaration, participant, row.amount, row.date)
            elif row.amount not in amounts:  # it is sealed, so not quoted back
                row.fail("amount", f"the bid of {participant} on {row.date} is on file with another amount")
            run.count("bids already on file" if amounts else "bids recorded")
