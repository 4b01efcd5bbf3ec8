from settlements.kernel.rulebook import Setting, choice, integer

LONGEST = 92  # days in a forecast
LIVE, ALWAYS, NEVER = "live", "always", "never"

REFRESH = Setting(
    "forecast.refresh",
    choice(LIVE, ALWAYS, NEVER),
    LIVE,
    "When a close has a worker refresh the base case: only in a live market, in any market, or never.",
)
DAYS = Setting("forecast.days", integer(1, LONGEST), "10", "How many days the base case looks ahead.")
KEEP_DAYS = Setting(
    "forecast.keep_days", integer(1), "90", "How many days a base case is kept, so that it can be scored."
)
