from settlements.banking.models import BankEntry, BankStatement
from settlements.banking.services import undoing
from settlements.billing.correcting import undoes

undoes(BankStatement)(undoing.withdraw_statements)
undoes(BankEntry)(undoing.withdraw_entries)
