"""Everything that the demo makes up comes in as a file, so that each figure leads back to a row."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from settlements.files.services import SourceFile, run_import
from settlements.markets.models import Market

Row = dict[str, Any]


def load(market: Market, kind: str, rows: Iterable[Row], name: str = "") -> None:
    if listed := list(rows):
        text = io.StringIO()
        widest = max(listed, key=len)
        writer = csv.DictWriter(text, list(widest))
        writer.writeheader()
        writer.writerows(listed)
        file = SourceFile(f"made-up-{name or kind}-{market.business_date}.csv", text.getvalue().encode())
        run_import(market, kind, [file])
