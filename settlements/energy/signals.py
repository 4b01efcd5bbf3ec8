from django.dispatch import Signal

# (market, days): determinants of these operating days were recorded or withdrawn.
determinants_changed = Signal()
