from settlements.downloads.rules import FEEDS, PRICES
from settlements.kernel.rulebook import Setting, choice, integer, list_of

EVERY_MINUTES = Setting(
    "fetch.every_minutes",
    integer(0, 10_080),
    "0",
    "Minutes between a live market's fetches of ERCOT's public files; 0 for never.",
)
KINDS = Setting(
    "fetch.kinds", list_of(choice(*FEEDS)), ",".join(PRICES), "What a fetch gets when it names no kinds."
)
