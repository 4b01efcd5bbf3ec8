from decimal import Decimal

from crr.auctions.rules.calendar import SEQUENCES
from settlements.kernel.rulebook import ERCOT_2026, Setting, flag, integer, list_of, number, share

MONTHLY_SHARE = Setting(
    "auctions.monthly_share",
    share,
    "90%",
    "The part of the network's capacity that a monthly auction offers.",
    "ERCOT Nodal Protocols 7.5.1",
)
LONG_TERM_SHARES = Setting(
    "auctions.long_term_shares",
    list_of(share, SEQUENCES),
    "70%, 55%, 40%, 30%, 20%, 10%",
    "The part of the network's capacity that Seq1 to Seq6 offer.",
    "ERCOT Nodal Protocols 7.5.1",
)
REQUEST_DAYS = Setting(
    "auctions.request_days",
    integer(0, 60),
    "3",
    "A credit limit must be requested this many Business Days before an auction's bids close.",
    "ERCOT Nodal Protocols 16.11.4.6.1 (2008 and 2026)",
    presets={ERCOT_2026: "0"},
)
ASSIGN_DAYS = Setting(
    "auctions.assign_days",
    integer(0, 60),
    "2",
    "Credit limits are assigned this many Business Days before an auction's bids close.",
    "ERCOT Nodal Protocols 16.11.4.6.1 (2008)",
)
SCREENING = Setting(
    "auctions.screening",
    flag,
    "false",
    "Whether limits are assigned only as the bids close, and go no higher than the bids could use.",
    "ERCOT Nodal Protocols 7.5.5.3 and 16.11.4.6.1",
    presets={ERCOT_2026: "true"},
)
LOWEST_OPTION_BID = Setting(
    "auctions.lowest_option_bid",
    number(Decimal(0)),
    "0.01",
    "The lowest price, in $/MWh, that may be bid for an option or a flowgate right.",
    "ERCOT Nodal Protocols",
)
OPTION_FEE = Setting(
    "auctions.option_award_fee",
    flag,
    "false",
    "Whether the buyer of an option that clears below the lowest option bid pays the difference as a fee.",
    "ERCOT Nodal Protocols 7.7.1",
    presets={ERCOT_2026: "true"},
)
SOLVE_SECONDS = Setting(
    "auctions.solve_seconds",
    number(0, 604_800),
    "3600",
    "A clearing that takes longer than this awards nothing.",
)
