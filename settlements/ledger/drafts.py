"""A journal before it is posted, and the key that it gets."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import Model

from settlements.kernel.money import ZERO
from settlements.ledger.models import Journal
from settlements.markets.models import Market
from settlements.store import fetch

Key = tuple[str | date, ...]

# A reference may hold the characters that a key is punctuated with.
_ESCAPES = str.maketrans({"%": "%25", ":": "%3A", "#": "%23"})

# Keys sort by bytes, and "$" is the byte after "#".
_POSTED_SO_FAR = """
    SELECT stem, (
        SELECT count(*) FROM ledger_journal
        WHERE market_id = %(market)s AND key > stem || '#' AND key < stem || '$'
    ) FROM unnest(%(stems)s::text[]) AS stem
"""


@dataclass
class Draft:
    """The journal of one event, being put together. Amounts for one account and memo are netted.

    `key` names the event among those of its kind, by codes, references and dates, and never by a row's id.
    With `once`, PostgreSQL refuses a second journal for it. Otherwise the day and the event's number among
    its like on that day are added. `cause` is the row that the event came from, saved by the time of posting.
    """

    kind: str
    memo: str = ""
    lines: dict[tuple[str, str], Decimal] = field(default_factory=lambda: defaultdict(lambda: ZERO))
    _: KW_ONLY
    key: Key = ()
    once: bool = False
    cause: Model | None = None
    reverses: Journal | None = None
    reason: str = ""

    def add(self, amounts: Mapping[str, Decimal], memo: str = "") -> "Draft":
        for account, amount in amounts.items():
            self.lines[account, memo] += amount
        return self


def journal_keys(market: Market, day: date, drafts: Sequence[Draft]) -> list[str]:
    """Such as `receipt:W1`, or `payout:M-000002:2025-06-11#1` for an event that can happen again."""
    keys = [_stem(draft, day) for draft in drafts]
    recurring = [place for place, draft in enumerate(drafts) if not draft.once]
    if recurring:
        stems = list({keys[place] for place in recurring})
        posted = Counter(dict(fetch(_POSTED_SO_FAR, market=market.pk, stems=stems)))
        for place in recurring:
            posted[keys[place]] += 1
            keys[place] += f"#{posted[keys[place]]}"
    return keys


def _stem(draft: Draft, day: date) -> str:
    if draft.reverses and draft.reverses.key:
        return f"{draft.kind}:{draft.reverses.key}"
    parts = (draft.kind, *draft.key) if draft.once else (draft.kind, *draft.key, day)
    return ":".join(str(part).translate(_ESCAPES) for part in parts)
