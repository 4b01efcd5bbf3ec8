from settlements.kernel.rulebook import ERCOT_2026, Setting, choice, integer

HOUR, INTERVAL = "hour", "interval"

NO_DAM_FLOOR = Setting(
    "crr.no_dam_option_floor",
    choice(HOUR, INTERVAL),
    HOUR,
    "Where the DAM did not run, an option is floored at 0 on each hour's mean, or in each interval.",
    "ERCOT Nodal Protocols 7.9.2 for interval; hour is an assumption",
    presets={ERCOT_2026: INTERVAL},
)
PART_SIZE = Setting(
    "crr.part_size",
    integer(1, 100_000_000),
    "600000",
    "A market with more CRRs than this settles them in parts of about this size, which workers share.",
)
