from crr.services import settlement
from settlements.jobs.plan import sharded_step

settle_crrs = sharded_step(
    "settle_crrs",
    summary="Settle today's CRRs, and any earlier day whose prices or CRRs have changed.",
    after=["pass_ownership", "repossess_earlier", "take_own_sales"],
    needs=settlement.require_prices,
    job_kind="crr-part",
    split=settlement.split_owners,
    compute=settlement.compute_settlements,
    post=settlement.post_settlements,
)
