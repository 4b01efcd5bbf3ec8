"""Announcements. Each is sent inside the transaction, with the market locked."""

from django.dispatch import Signal

# (market, counter_parties): money was booked outside a day's close, so their credit is out of date.
payment_arrived = Signal()
collateral_moved = Signal()

# (market, counter_parties): statements that credit had counted were replaced or withdrawn.
statements_corrected = Signal()

# (books, payments): they are booked, have repaid any debts, and are about to pay invoices.
payments_booked = Signal()

# (books, cycle, invoices): they are issued, and participants' credit has yet to be used on them.
invoices_issued = Signal()

# (books, cycle, unpaid): its due date has closed. `unpaid` still owed the operator before the waterfall.
cycle_due = Signal()

# (books, applications): they are stored.
invoices_paid = Signal()

# Superseded by `ports`, and kept for outside code: see `config.legacy`.
withdrawing = Signal()
paying_out = Signal()
