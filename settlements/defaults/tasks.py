from settlements.billing.services import Books
from settlements.defaults.models import Declaration, Plan, Shortfall
from settlements.defaults.services import uplift
from settlements.defaults.services.collection import collect
from settlements.defaults.services.cover import draw_on_fund
from settlements.defaults.services.declarations import take_declarations
from settlements.defaults.services.funds import feed_fund
from settlements.defaults.services.plans import review_plans, start_plans
from settlements.jobs.models import Job
from settlements.jobs.services import Day, Waiting, day_step, job, only_with
from settlements.kernel.money import ZERO
from settlements.markets.services import lock

# What a debtor repays may be owed in part to a debtor, even to itself, who repays in turn. That dwindles as
# other creditors take their shares. Among debtors alone it does not, and is held until the next close.
PASSES, PASSES_WITHOUT_DWINDLING = 200, 5

day_step("take declarations", 150)(only_with(Declaration, "case_id IS NULL")(take_declarations))
day_step("feed the fund", 360)(feed_fund)


@day_step("issue uplift", 390)
@only_with(Shortfall)
def issue_uplift(day: Day) -> None:
    if uplift.may_be_due(day):
        # Nothing is uplifted that can be collected today, or that a plan agreed today holds out.
        collect_debts(day)
        start_plans(day)
        uplift.issue_due_set(day)


@day_step("collect debts", 540)  # between the due dates and the payout
def collect_debts(day: Day) -> None:
    with Books(day.market, day) as books:
        last, stalled = ZERO, 0
        for _ in range(PASSES):
            taken, drawn = collect(books), draw_on_fund(books)
            last, stalled = taken, stalled + (taken >= last)
            if not (taken or drawn) or stalled == PASSES_WITHOUT_DWINDLING:
                break


day_step("review plans", 590)(only_with(Plan)(review_plans))


@job(uplift.WAITING_SET)
def wait_for_shares(waiting: Job) -> Waiting | None:
    """Shows why a set has not gone out. The set itself is issued by the next Business Day's close."""
    cause = uplift.why_not_shared(lock(waiting.market, shared=True))
    return Waiting(cause) if cause else None
