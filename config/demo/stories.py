"""What there is to see in the demo, and the row or report that shows each thing."""

from typing import Any, NamedTuple

from config.demo import cast


class Story(NamedTuple):
    title: str
    text: str
    shown_by: str  # a model's label, or a report's name
    where: dict[str, Any] = {}  # its first such row, or the report's fields; or else the list


def _of(party: str, **more: Any) -> dict[str, Any]:
    return {"counter_party__code": party, **more}


STORIES = {
    "Credit": [
        Story(
            "A collateral call",
            f"{cast.CALLED} bid for ten times its load on 14 and 15 October, and is called for the gap.",
            "credit.Call",
            _of(cast.CALLED, date=cast.LAST_DAY),
        ),
        Story(
            "A warning",
            f"{cast.WARNED} keeps only a little more cover than it needs.",
            "markets.CounterParty",
            {"code": cast.WARNED},
        ),
        Story(
            "A foreseen call",
            f"{cast.FORESEEN} was unhedged from 7 to 9 October. A call comes when those days are invoiced.",
            "forecast.Forecast",
            _of(cast.FORESEEN),
        ),
        Story(
            "A rejected DAM bid",
            f"{cast.CALLED} has no limit left for 17 October, while {cast.MISREAD}'s bids are accepted.",
            "screening.Submission",
            _of(cast.CALLED, status="rejected"),
        ),
        Story(
            "A letter of credit about to expire",
            f"{cast.EXPIRING}'s only collateral stops counting on 7 November.",
            "collateral.Instrument",
            _of(cast.EXPIRING),
        ),
        Story(
            "A risk run",
            "Everyone's positions meet each week of prices since August, the heat wave among them.",
            "risk.RiskRun",
            {"counter_party": None, "first": cast.START},
        ),
        Story("A drill", f"Who would pay if {cast.IN_BREACH} failed today?", "drill.Drill", {"rounds": 1}),
    ],
    "Defaults": [
        Story(
            "A default and its uplift",
            f"{cast.DEFAULTER} was unhedged in August's heat wave. The others pay for it, month by month.",
            "defaults.Case",
            _of(cast.DEFAULTER),
        ),
        Story(
            "A liquidation",
            f"{cast.DEFAULTER}'s CRRs are settled, or offered in the auctions.",
            "liquidation.Liquidation",
            {"case__counter_party__code": cast.DEFAULTER},
        ),
        Story(
            "A late payment",
            f"{cast.LATE} paid a day late in September, and its creditors were cut and then made whole.",
            "defaults.Case",
            _of(cast.LATE),
        ),
        Story(
            "A breach to decide on",
            f"{cast.IN_BREACH} has missed its invoices since 14 October. It pays up on the 20th.",
            "defaults.Case",
            _of(cast.IN_BREACH),
        ),
    ],
    "Settlement": [
        Story(
            "A statement with storage",
            f"{cast.STORAGE} has a battery. Each amount opens into its formula and meter readings.",
            "energy.ComputedStatement",
            {"participant__counter_party__code": cast.STORAGE, "run__stream": "RTM"},
        ),
        Story(
            "A corrected meter",
            f"{cast.MISREAD}'s meter read too high on 4 September. The resettlement moves every load.",
            "energy.EnergyRun",
            {"operating_day": cast.MISREAD_DAY, "run": "resettlement"},
        ),
        Story(
            "A shadow-settlement difference",
            f"The statement that {cast.DISPUTING} holds for 25 September is too high in four intervals.",
            "disputes.OperatorStatement",
            {"participant__counter_party__code": cast.DISPUTING},
        ),
        Story(
            "A dispute",
            f"{cast.DISPUTING} has disputed that difference, and waits for an answer.",
            "disputes.Dispute",
            {"participant__counter_party__code": cast.DISPUTING},
        ),
        Story(
            "Too little congestion rent",
            "A line was out from 9 to 11 September, so CRRs were derated and their owners charged.",
            "congestion.RentDay",
            {"day": cast.OUTAGE[0]},
        ),
        Story(
            "The balancing account",
            "September's surplus rent refunds those charges, and the rest goes to load.",
            "congestion.Distribution",
            {"kind": "BALANCING", "month": cast.OUTAGE[0].replace(day=1)},
        ),
        Story(
            "Auction revenue",
            "What September's CRRs fetched goes to load, by zone.",
            "congestion.Distribution",
            {"kind": "CARD", "month": cast.OUTAGE[0].replace(day=1)},
        ),
    ],
    "Money": [
        Story(
            "A correction",
            f"A payment that never came was keyed for {cast.MISKEYED}, and reversed.",
            "billing.Correction",
            _of(cast.MISKEYED),
        ),
        Story(
            "A receipt in suspense",
            "The bank statement of 15 October has $48,250 that names no payer, and a fee.",
            "banking.BankEntry",
            {"date": cast.LAST_DAY, "reference": "FED-771204"},
        ),
        Story(
            "A payment run",
            "The wires of 15 October, each with its remittance advice.",
            "banking.PaymentRun",
            {"date": cast.LAST_DAY},
        ),
        Story(
            "The reconciliation",
            "The latest wires have left the ledger, and are not yet at the bank.",
            "bank-reconciliation",
        ),
        Story(
            "Month-end",
            "September's accruals, as a journal for the accounting system.",
            "month-end-journal",
            {"month": "2025-09"},
        ),
        Story("Events", "All that has happened, as other systems would hear of it.", "notices.Event"),
    ],
}
