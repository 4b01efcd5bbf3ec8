"""How the first release worded each act, by the act's id and from its values.

That release stored only the sentence, so this is how its proposals and held imports are recognised.
Never reword these, and add no new act here.
"""

from collections.abc import Callable

from settlements.kernel.money import dollars

SENTENCES: dict[str, Callable[..., str]] = {
    "billing.release_collateral": lambda party, kind, amount, day, reference, **_: (
        f"Release {dollars(amount)} of {party}'s collateral ({kind}) on {day}, as {reference}"
    ),
    "crr.void": lambda crr, owner, mw, start, end, **_: (
        f"Void CRR {crr} of {owner}, {mw} MW from {start} to {end}"
    ),
    "defaults.declare": lambda party, owed, day, reference, opening_debt, **_: (
        f"Declare {party}, which owes {dollars(owed)}, in default on {day} as {reference}"
        + (f", and add an opening debt of {dollars(opening_debt)}" if opening_debt else "")
    ),
    "markets.change_setting": lambda market, key, before, after, day, **_: (
        f"Change {key} in {market} from {before!r} to {after!r}, effective {day}"
    ),
    "markets.import_holiday": lambda calendar, day, is_open, **_: (
        f"{'Open' if is_open else 'Close'} {day} on the {calendar} calendar"
    ),
    "markets.set_holiday": lambda market, calendar, day, is_open, **_: (
        f"{'Open' if is_open else 'Close'} {day} on the {calendar} calendar of {market}"
    ),
}
