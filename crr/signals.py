"""Announcements, sent with the market locked."""

from django.dispatch import Signal

# (market, participant_ids): what these participants hold has changed.
crrs_changed = Signal()

# (batch): an auction's awards or prices are on file.
batch_recorded = Signal()

# (market, held_for, operating_day, date, amount, explanation): repossessed CRRs settled in the DAM.
# `amount` is the change from what was sent before for that day; a loss is positive.
repossessed_settled = Signal()
