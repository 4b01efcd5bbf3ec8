from decimal import Decimal

from settlements.kernel.rulebook import Setting, integer, money, share

DISPUTES = "ERCOT Nodal Protocols 9.14"
RESETTLING = "ERCOT Nodal Protocols 9.2.5 and 9.5.6"
PRICES = "ERCOT Nodal Protocols 4.5.2 and 6.3"


def _count(key: str, default: int, text: str, source: str = DISPUTES) -> Setting[int]:
    return Setting(key, integer(0, 1000), str(default), text, source)


def _test(
    key: str, part: str, amount: int, what: str, source: str
) -> tuple[Setting[Decimal], Setting[Decimal]]:
    return (
        Setting(f"{key}_share", share, part, f"{what} must be over this share of the statements.", source),
        Setting(f"{key}_amount", money, str(amount), f"{what} must also be over this amount.", source),
    )


FILING_DAYS = _count(
    "disputes.filing_days", 10, "Business Days in which to dispute a statement or an invoice."
)
CLOSED_DAYS = _count(
    "disputes.closed_days", 20, "Business Days before the True-Up in which no RTM dispute is taken."
)
CONFIDENTIAL_DAYS = _count(
    "disputes.confidential_days", 60, "Days in which to dispute on data whose confidentiality has expired."
)
ASKING_DAYS = _count("disputes.asking_days", 7, "Business Days from filing in which staff may ask for data.")
ANSWER_DAYS = _count("disputes.answer_days", 5, "Business Days in which the filer must give that data.")
AGREED_DAYS = _count(
    "disputes.agreed_days", 8, "The fewest Business Days from an agreed date for data to the True-Up."
)
DENIAL_DAYS = _count("disputes.denial_days", 45, "Days from a denial until the dispute closes.")
EXCEPTION_DAYS = _count(
    "disputes.exception_days", 10, "Business Days in which to accept or reject exceptions."
)
PROMPT_DAYS = _count(
    "disputes.prompt_days",
    15,
    "A dispute filed within so many Business Days of the Initial is resettled if it misses the Final.",
)
REPORTED_DAYS = _count(
    "disputes.reported_days",
    30,
    "Days for which a finished dispute stays in the market's report.",
    "Assumption",
)

QUIET_DAYS = _count(
    "resettlement.quiet_days",
    20,
    "No RTM resettlement is issued fewer than so many days before the Final or the True-Up.",
    RESETTLING,
)
ERROR_TESTS = {
    "DAM": _test("resettlement.dam", "2%", 200, "To resettle a DAM day, an error", RESETTLING),
    "RTM": _test("resettlement.rtm", "4%", 400, "To resettle an RTM day, an error", RESETTLING),
}
ACCUMULATED = _test("resettlement.accumulated", "1%", 5000, "The sum of smaller DAM errors", RESETTLING)
WINDOW_DAYS = _count(
    "resettlement.window_days", 150, "Days over which smaller DAM errors add up.", RESETTLING
)

FINAL_DAYS = _count(
    "prices.final_days", 2, "Business Days after which an operating day's prices are final.", PRICES
)
NODE_MOVE = Setting("prices.node_move", money, "0.05", "A node's price must move by more, to matter.", PRICES)
HUB_MOVE = Setting("prices.hub_move", money, "0.02", "A hub's or a zone's must move by more.", PRICES)
METER_MOVE = Setting("prices.meter_move", money, "500", "Meter prices must move by more, in total.", PRICES)
PRICES_CHANGED = {
    "DAM": _count("prices.dam_count", 10, "A change to more DAM prices than this is significant.", PRICES),
    "RTM": _count(
        "prices.rt_count", 50, "A change to more real-time prices than this is significant.", PRICES
    ),
}
BOARD_TESTS = (
    _test("prices.board", "2%", 20_000, "To go to the Board, the impact of a price correction", PRICES),
    _test("prices.board_small", "20%", 2000, "By the Board's second test, the impact", PRICES),
)
NOTICE_DAYS = _count(
    "prices.notice_days", 30, "Days in which to give notice of a change to final prices.", PRICES
)
