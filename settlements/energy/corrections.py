from settlements.billing.correcting import undoes
from settlements.energy.models import DeterminantBatch
from settlements.energy.services.withdrawing import withdraw_batches

undoes(DeterminantBatch)(withdraw_batches)
