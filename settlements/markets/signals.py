from django.dispatch import Signal

# (counter_party): its unsecured limit, initial liability, lien or participants changed.
counter_party_changed = Signal()

# (market, change): a setting was changed, from `change.effective` on.
setting_changed = Signal()

# Superseded by `ports`, and kept for outside code: see `config.legacy`.
participant_moving = Signal()
