from settlements.billing.correcting import undoes
from settlements.energy.adapters import withdraw_lines
from settlements.energy.models import DeterminantBatch, ImportedLine
from settlements.energy.services.withdrawing import withdraw_batches

undoes(DeterminantBatch)(withdraw_batches)
undoes(ImportedLine)(withdraw_lines)
