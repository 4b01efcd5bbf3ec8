from settlements.billing import mail  # noqa: F401 (it connects its own receiver)
from settlements.compat import legacy_names

__getattr__ = legacy_names(__name__, "keep_debts_with_their_collateral")
