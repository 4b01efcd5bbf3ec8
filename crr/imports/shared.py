"""What ERCOT's files of CRRs and of auction prices have in common."""

import re

from crr.rules.blocks import OFF_PEAK, PEAK_WD, PEAK_WE
from settlements.files import columns as c
from settlements.files.importing import Import, Table
from settlements.markets.imports.shared import (  # noqa: F401 (released under this path too)
    EARLIEST,
    HIGHEST_PRICE,
    LATEST,
    introduce,
    micros,
    named_codes,
    numbered,
    price_column,
    require_plausible_dates,
)

BLOCK = c.Choice(
    "TimeOfUse", {"PeakWD": PEAK_WD, "PeakWE": PEAK_WE, "Off-peak": OFF_PEAK}, aliases=("tou", "block")
)
AUCTION = c.Text("auction", optional=True, help="the auction's name, where the file's name does not give it")


def auction_of(run: Import, table: Table) -> str:
    """The --auction option, else the name in Common_MarketResults_<name>_AUCTION.csv and the like."""
    named = re.findall(r"Common_[A-Za-z]+_([^/]+?)_AUCTION", table.name, re.IGNORECASE)
    return run.options["auction"] or (named[-1][: AUCTION.max_length] if named else "")
