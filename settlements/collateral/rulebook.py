from settlements.collateral.rules import SCALE
from settlements.kernel.rulebook import Setting, choice, integer, list_of, money, number

PROTOCOLS = "ERCOT Nodal Protocols, 16.11.3"

WARNING_DAYS = Setting(
    "collateral.expiry_warning_days", integer(0, 366), "30", "Days of warning before an instrument expires."
)
LOWEST_RATING = Setting(
    "collateral.lowest_rating",
    choice(*SCALE),
    "A-",
    "The lowest rating that the issuer of a new letter of credit or surety bond may have.",
    PROTOCOLS,
)
NET_WORTH_PERCENTS = Setting(
    "collateral.net_worth_percents",
    list_of(number(0, 100), 7),
    "2.0,1.9,1.8,1.7,1.6,1.5,1.4",
    "An issuer's limit on letters of credit, in per cent of its tangible net worth, from AAA down to A-.",
    PROTOCOLS,
)
ISSUER_CAP = Setting(
    "collateral.issuer_cap", money, "750000000", "The most in letters of credit from one issuer.", PROTOCOLS
)
GRACE_MONTHS = Setting(
    "collateral.amendment_months",
    integer(0, 120),
    "4",
    "Months for which an instrument may still be amended once its issuer is over a limit.",
    PROTOCOLS,
)
SMALLEST_INSURER = Setting(
    "collateral.smallest_insurer",
    integer(1, 15),
    "12",
    "The smallest AM Best size class of an insurer that writes a surety bond.",
    PROTOCOLS,
)
BOND_CAP = Setting(
    "collateral.bond_cap",
    money,
    "10000000",
    "The most in surety bonds for one Counter-Party from one insurer.",
    PROTOCOLS,
)
GROUP_CAP = Setting(
    "collateral.group_cap", money, "100000000", "The most in surety bonds from one insurer group.", PROTOCOLS
)
INTEREST_DAY = Setting(
    "collateral.interest_day",
    integer(1, 15),
    "15",
    "The Bank Business Day of the next month on which a month's interest on cash is credited.",
    "ERCOT Nodal Protocols, 16.11.7",
)
