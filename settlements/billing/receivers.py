# Each connects its own receivers. An invoice's event comes first, so that its mail makes no second one.
from settlements.billing import events, mail  # noqa: F401
from settlements.compat import legacy_names

__getattr__ = legacy_names(__name__, "keep_debts_with_their_collateral")
