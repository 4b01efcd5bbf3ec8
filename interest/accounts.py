"""Lines 1667 and 2667 pass through POOL. Each bill empties it into the other four."""

from settlements.billing.accounts import OPERATOR
from settlements.ledger.chart import AccountType, control, declare

POOL = OPERATOR["PERFORMANCE"]
HOLDBACK = f"{POOL}:holdback"
UNPAID = f"{POOL}:unpaid"  # billed but not collected, and so kept out of the credits
UNDISTRIBUTED = f"{POOL}:undistributed"
ROUNDING = f"{POOL}:rounding"

# The field of a distribution that each account adds up.
SET_ASIDE = {HOLDBACK: "held", UNPAID: "unpaid", UNDISTRIBUTED: "undistributed", ROUNDING: "odd_cents"}

declare(AccountType.LIABILITY, HOLDBACK, UNDISTRIBUTED)
control(POOL)
