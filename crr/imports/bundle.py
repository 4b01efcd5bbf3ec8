"""The tables of ERCOT's zip of auction results that no kind reads."""

from settlements.files import columns as c
from settlements.files.importing import Layout, unread_table

unread_table(
    Layout(
        c.Text("BidPricePerMWH"),
        name="bids and offers",
        ignore=(
            *("Source", "Sink", "BidType", "StartDate", "EndDate", "HedgeType", "TimeOfUse", "MW"),
            *("Bid24Hour", "CRRType", "ShadowPricePerMWH"),
        ),
    )
)
unread_table(
    Layout(
        c.Text("DeviceName"),
        name="binding constraints",
        ignore=(
            *("DeviceType", "Direction", "Flow", "Limit", "Description", "Contingency", "CalendarPeriod"),
            *("TimeOfUse", "ShadowPrice"),
        ),
    )
)
