from crr.congestion.services import distributing, rent, revenue
from crr.congestion.services.changes import in_use
from settlements.jobs.plan import step

share_congestion_rent = step(
    "share_congestion_rent",
    summary="Set each hour's rent against its CRRs: charge the shortfalls, and bank the surpluses.",
    after=["settle_crrs", "settle_energy"],
    only_if=in_use,
)(rent.share_rent)
bill_pre_assigned = step(
    "bill_pre_assigned_crrs", summary="Bill the pre-assigned CRRs whose date has come.", only_if=in_use
)(revenue.bill_pre_assigned)
distribute_crr_money = step(
    "distribute_crr_money",
    summary="Share out each month's CRR balancing account and auction revenue when its date comes.",
    after=["share_congestion_rent"],
    only_if=lambda day: in_use(day) and day.is_business_day,
)(distributing.distribute)
