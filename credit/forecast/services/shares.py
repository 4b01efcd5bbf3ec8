"""How much of a Counter-Party's exposure rests on estimates."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction

from credit import rulebook as rb
from credit.forecast.services.estimating import Estimated
from credit.rules import eal_2026, eal_classic
from credit.rules.computed import Computed
from credit.services import Credit, Moment
from credit.services.accounts import CreditAccounts
from settlements.billing.models import Item
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO

_COLUMNS = ("pk", "participant", "source", "operating_day", "statement", "invoice__number", "amount")


def liability_estimated(
    moment: Moment, credits: Sequence[Credit], estimated: Estimated, last_item: int
) -> dict[int, Decimal]:
    """By Counter-Party id: how far EAL would move if each estimated amount were 0."""
    parties, guessed = [credit.party for credit in credits], []
    new = Item.objects.filter(pk__gt=last_item, participant__counter_party__in=parties)
    on_invoice: dict[str, Decimal] = defaultdict(Decimal)
    for pk, who, source, day, statement, invoice, amount in new.values_list(*_COLUMNS):
        if statement and statement <= estimated.last_known:
            continue
        if (who, source, day) in estimated.stated or {(source, day), ("DAM", day)} & estimated.priced:
            guessed.append(pk)
            on_invoice[invoice] += amount
    if not (guessed or estimated.stated or estimated.priced):
        return {}
    with transaction.atomic():
        Item.objects.filter(pk__in=guessed).update(amount=ZERO)
        accounts = CreditAccounts(moment, parties)
        transaction.set_rollback(True)
    rules, day, found = moment.rules, moment.valued, {}
    current = rules[rb.METHOD] == rb.CURRENT and eal_2026.Liability(
        day, moment.calendars, rules, moment.timetable
    )
    repriced, unknown = {on for _, on in estimated.priced}, defaultdict(set)
    for who, _, on in estimated.stated:
        unknown[accounts.owners.get(who)].add(on)
    for credit in credits:
        account, terms = accounts.by_party[credit.party.pk], credit.terms
        account.unpaid = {number: owed - on_invoice[number] for number, owed in account.unpaid.items()}
        pul, floor = Figure("PUL", terms["pul"]), max(ZERO, terms.get("mce", ZERO))
        known_floor = floor
        if current:
            _without(account.computed, unknown[credit.party.pk] | repriced)
            known = current.of(account)
            known_floor = max(ZERO, eal_2026.minimum_current_exposure(account, day, rules).value)
        elif rules[rb.METHOD] == rb.CLASSIC:
            known = eal_classic.estimated_aggregate_liability(account, day, pul, rules, moment.timetable)
        else:
            known = eal_classic.balance_owed(account, pul)
        sides = [terms["eal"], known.figure.value]
        if current or not account.first_priority_lien:
            sides = [max(floor, sides[0]), max(known_floor, sides[1])]
        found[credit.party.pk] = abs(sides[0] - sides[1])
    return found


def _without(computed: Computed, days: set[date]) -> None:
    """Leave those days out of the terms that come straight from determinants."""
    computed.days = {day: sums for day, sums in computed.days.items() if day not in days}
    computed.unstated_dam = [one for one in computed.unstated_dam if one.day not in days]
