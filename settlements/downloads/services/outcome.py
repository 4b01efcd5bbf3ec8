from collections import Counter, defaultdict
from dataclasses import dataclass, field

from settlements.downloads.rules import Document


@dataclass
class Outcome:
    """What a fetch did, and what it did not."""

    wanted: list[tuple[str, Document]] = field(default_factory=list)  # listed, and not yet held
    counts: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))  # files, by kind
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unlisted: set[str] = field(default_factory=set)  # kinds of which a listing was not read
    left: list[tuple[str, Document]] = field(default_factory=list)  # wanted, and not asked for
    out_of_time: bool = False
    books_busy: bool = False

    def line(self, kind: str) -> str:
        done = [f"{number:,} {what}" for what, number in self.counts[kind].items() if number]
        if kind in self.unlisted:
            done.append("listing not read")
        return f"{kind}: {', '.join(done) or 'nothing new'}."
