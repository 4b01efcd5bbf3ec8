from settlements.kernel.rulebook import Setting, flag, integer

CONFIRM = Setting(
    "payouts.confirm",
    flag,
    "false",
    "A payment run waits for release by a second person, and is in transit until the bank shows it.",
)
AVERAGE_DAYS = Setting(
    "accruals.average_days",
    integer(0, 60),
    "7",
    "The latest stated days whose average is accrued for a day with no statement. 0 is no such estimate.",
)
