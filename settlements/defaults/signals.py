"""Announcements, sent with the market locked."""

from django.dispatch import Signal

# (case, day): a default was declared, as `day` closes. It is sent once for a case.
default_declared = Signal()

# Superseded by `ports`, and kept for outside code: see `config.legacy`.
setting_apart = Signal()
crr_activity = Signal()
