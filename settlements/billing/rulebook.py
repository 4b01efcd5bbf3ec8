from settlements.kernel.rulebook import ERCOT_2026, PJM, Setting, choice, flag, integer, list_of

PROTOCOLS = "ERCOT Nodal Protocols, section 9"
SEPARATE, NETTED, MONTHLY = "separate", "netted", "monthly"
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday")

LAYOUT = Setting(
    "billing.invoices",
    choice(SEPARATE, NETTED, MONTHLY),
    SEPARATE,
    "Separate DAM and RTM invoices, one netted invoice a day, or one invoice a month.",
    f"{PROTOCOLS}; PJM's monthly bill",
    {ERCOT_2026: NETTED, PJM: MONTHLY},
)
RTM_STATEMENT_DAYS = Setting(
    "billing.rtm_statement_days",
    list_of(integer(0, 1000), 3),
    "10,59,180",
    "Days from the operating day to its Initial, Final and True-Up statements.",
    f"{PROTOCOLS}; for PJM an assumption",
    {ERCOT_2026: "5,55,180", PJM: "0,59,180"},
)
PRICES_FINAL_DAYS = Setting(
    "billing.prices_final_days",
    integer(0, 60),
    "0",
    "Business Days until an operating day's prices are final. Its RTM statement comes later; 0 is no hold.",
    PROTOCOLS,
    {ERCOT_2026: "2"},
)
RTM_WEEKDAY = Setting(
    "billing.rtm_weekday", choice(*WEEKDAYS), "Thursday", "The day of the weekly RTM invoice.", PROTOCOLS
)
DAM_INVOICE_DAYS = Setting(
    "billing.dam_invoice_days", integer(1, 60), "2", "Business Days from a DAM day to its invoice.", PROTOCOLS
)
AUCTION_INVOICE_DAYS = Setting(
    "billing.auction_invoice_days",
    integer(1, 60),
    "1",
    "Business Days from an auction's results to its invoice.",
    PROTOCOLS,
)
MONTHLY_INVOICE_DAYS = Setting(
    "billing.monthly_invoice_days",
    integer(1, 15),
    "5",
    "Business Days from a month's end to its invoice.",
    "PJM, Member Default of Non-Performance Charges (2016)",
)
DUE_DAYS = {
    stream: Setting(
        f"billing.due_days.{stream.lower()}",
        integer(1, 250),
        days,
        f"Bank Business Days from the issue of an invoice of the {stream} stream to its due date.",
        source,
    )
    for stream, days, source in (
        ("DAM", "4", PROTOCOLS),
        ("RTM", "5", PROTOCOLS),
        ("AUCTION", "3", PROTOCOLS),
        ("UPLIFT", "5", PROTOCOLS),
        ("SETTLEMENT", "2", PROTOCOLS),
        ("MONTHLY", "3", "Assumption"),
        ("MISC", "5", "Assumption"),
        ("CARD", "5", PROTOCOLS),
        ("REBALANCING", "5", PROTOCOLS),
    )
}
ASSUME_PAID = Setting(
    "payments.assume_paid",
    flag,
    "false",
    "For shadow books: an invoice counts as paid on its due date, unless a payment names it.",
)
PART_SIZE = Setting(
    "billing.part_size",
    integer(1, 100_000_000),
    "20000",
    "A day with more statements than this posts them in parts of about this size, which workers share.",
)
