from settlements.billing.services import Books
from settlements.billing.services.cycles import take_up_reopened
from settlements.defaults.models import Declaration, Plan, Shortfall
from settlements.defaults.services import declarations, funds, plans, uplift
from settlements.defaults.services.collection import collect, note_paused
from settlements.defaults.services.cover import draw_on_fund
from settlements.jobs.models import Job
from settlements.jobs.plan import market_has, step
from settlements.jobs.services import Day, Waiting, job
from settlements.kernel.money import ZERO
from settlements.markets.services import lock

# What a debtor repays may be owed in part to a debtor, even to itself, who repays in turn. That shrinks as
# other creditors take their shares. Among debtors alone it does not, and is held until the next close.
PASSES, PASSES_WITHOUT_DWINDLING = 200, 5

take_declarations = step(
    "take_declarations",
    summary="Give effect to the declarations of default that are dated up to today.",
    after=["book_money"],
    only_if=market_has(Declaration),
)(declarations.take_declarations)
feed_fund = step("feed_fund", summary="Bill the default fund's charges.")(funds.feed_fund)


@step("issue_uplift", after=["take_declarations"], only_if=market_has(Shortfall))
def issue_uplift(day: Day) -> None:
    """Charge the next set of uplift, if one is due."""
    if uplift.may_be_due(day):
        # Nothing is uplifted that can be collected today, or that a plan agreed today holds out.
        take_up_reopened(day)
        collect_debts(day)
        plans.start_plans(day)
        uplift.issue_due_set(day)


@step("collect_debts", after=["close_cycles"])
def collect_debts(day: Day) -> None:
    """Collect overdue debts from collateral, set-off and the fund, and pass the money on."""
    with Books(day.market, day) as books:
        last, stalled = ZERO, 0
        for _ in range(PASSES):
            taken, drawn = collect(books), draw_on_fund(books)
            last, stalled = taken, stalled + (taken >= last)
            if not (taken or drawn):
                return
            if stalled == PASSES_WITHOUT_DWINDLING:
                note_paused(books, "the money only goes round among debtors", once=True)
                return
        note_paused(books, f"money was still moving after {PASSES} passes")


review_plans = step(
    "review_plans",
    summary="Start, keep or break repayment plans.",
    after=["collect_debts"],
    only_if=market_has(Plan),
)(plans.review_plans)


@job(uplift.WAITING_SET)
def wait_for_shares(waiting: Job) -> Waiting | None:
    """Shows why a set has not gone out. The set itself is issued by the next Business Day's close."""
    cause = uplift.why_not_shared(lock(waiting.market, shared=True))
    return Waiting(cause) if cause else None
