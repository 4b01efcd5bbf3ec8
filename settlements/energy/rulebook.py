from settlements.energy.rules.catalog import RESERVES
from settlements.kernel.rulebook import Setting, flag, integer, number, share
from settlements.markets.rulebook import SIGNED_TOTALS, TOTALS_READ

TRUE_UP = "ERCOT Nodal Protocols 9.5"

FEE = Setting(
    "energy.admin_fee",
    number(0, 1000),
    "0",
    "LAFF, the system administration fee in $/MWh of load. An operating day keeps the rate that it had.",
    "ERCOT Nodal Protocols 9.16.1, which gives no rate",
)
# By the name that formulas give it.
FORMULA_SETTINGS = {"LAFF": FEE}

COVERAGE = Setting(
    "energy.coverage", share, "99%", "The share of interval meters that a True-Up needs data from.", TRUE_UP
)
READER_COVERAGE = Setting(
    "energy.reader_coverage", share, "90%", "The share that it needs of each large reader's.", TRUE_UP
)
LARGE_READER = Setting(
    "energy.reader_meters", integer(1, 10**9), "20", "The fewest meters that a large reader has.", TRUE_UP
)
LAST_TRUE_UP = Setting(
    "energy.true_up_by",
    integer(0, 3650),
    "365",
    "Days after which a True-Up stops waiting for meters.",
    TRUE_UP,
)
REQUIRE_COVERAGE = Setting(
    "energy.require_coverage", flag, "false", "Whether a True-Up also waits if no meter coverage is on file."
)
PART_SIZE = Setting(
    "energy.part_size",
    integer(1, 10**10),
    "2000000",
    "A close that reads more values of determinants than this settles them in parts of about this size.",
)

# Written out, so that the formulas and numpy need not load at start-up. A test holds the two together.
_AMOUNTS = (
    "RTEIAMT RTDCIMPAMT RTCCAMT BLTRAMT RTESOGAMT RTOBLAMT RTOBLLOAMT RTCRRAMT LARTRNAMT DAMWAMT LADAMWAMT"
)
_RESERVES = [name.replace("x", x) for x in RESERVES for name in ("PCxAMT", "DAPCxOAMT", "DAxQ", "DAxAMT")]
_SIGNED = {f"{name}TOT" for name in (*_AMOUNTS.split(), *_RESERVES)}
TOTALS = frozenset({*_SIGNED, "RTAMLTOT", "DAETOT"})
TOTALS_READ.update(TOTALS)
SIGNED_TOTALS.update(_SIGNED)
