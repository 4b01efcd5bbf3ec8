"""Warnings and collateral calls, from a close's results."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from credit import rulebook as rb
from credit.models import Call, CreditWarning, Result
from credit.rules.calls import WORDS, Shortage, amount_to_call, is_met, target_now
from credit.services import queries
from settlements.billing.rulebook import ASSUME_PAID
from settlements.defaults.models import Breach
from settlements.defaults.services import cure_missed_call, record_missed_call
from settlements.jobs.services import Day
from settlements.kernel.calendars import Calendar
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import CounterParty
from settlements.notices.services import Letter, notify_all
from settlements.store import insert_all, update_all

Deposit = tuple[date, str, Decimal]  # the day on which it was booked, its kind and its amount


def make_calls(day: Day) -> None:
    """Settle what became of earlier warnings and calls, and send those that the day's results call for.

    Calls already made run their course when no more go out, and on days when credit is not calculated.
    """
    if not (day.is_business_day or day.calendars.bank.is_open(day.date)):
        return
    market = day.market
    concerned = [pk for (pk,) in queries.fetch(queries.CONCERNING, market=market.pk, day=day.date)]
    if not concerned:
        return
    chosen = Result.objects.filter(pk__in=concerned).defer("explanation")
    results = list(chosen.select_related("counter_party__market").order_by("counter_party"))
    todays = [result for result in results if result.date == day.date]
    _warn(day, todays)
    targets = _follow_all(day, results)
    if not day.rules[rb.CALLS]:
        return
    calls = [new for result in todays if (new := _call(day, result, targets[result.counter_party_id]))]
    letters = []
    for call in insert_all(calls):
        result = call.result
        body = (
            f"At the close of {day.date} {_exposure(result)}, which requires collateral of "
            f"{dollars(call.target)}; you had {dollars(result.collateral)}. "
            f"Please post {dollars(call.amount)}, on top of any earlier call, by the close of {call.due}."
        )
        if result.short_in_form:
            body += (
                f" Because of late payments, {dollars(result.short_in_form)} of all that you have still to "
                f"post must be in {WORDS[result.form]}."
            )
        subject = f"Collateral call of {dollars(call.amount)}, due {call.due}"
        data = {"amount": call.amount, "due": call.due, "required": call.target, "held": result.collateral}
        letters.append(
            Letter(call.counter_party, "collateral-call", call.reference, subject, body, call, data)
        )
    notify_all(day.market, letters, day.date)


def _exposure(result: Result) -> str:
    text = f"your Total Potential Exposure was {dollars(result.tpe)}"
    for term, what in (("lock", "locked for auctions"), ("npe", "of exposure on bilateral trades")):
        if amount := Decimal(result.terms.get(term, 0)):
            text += f", plus {dollars(amount)} {what}"
    return text


def _warn(day: Day, results: Sequence[Result]) -> None:
    warnings = dict(day.market.credit_warnings.filter(ended=None).values_list("counter_party", "pk"))
    clear = [result.counter_party_id for result in results if result.standing == Result.Standing.OK]
    if ended := [warnings[party] for party in clear if party in warnings]:
        CreditWarning.objects.filter(pk__in=ended).update(ended=day.date)
    if not day.rules[rb.CALLS]:
        return
    new = [
        CreditWarning(market=day.market, counter_party=result.counter_party, result=result, date=day.date)
        for result in results
        if result.standing != Result.Standing.OK and result.counter_party_id not in warnings
    ]
    letters = []
    for warning in insert_all(new):
        body = (
            f"At the close of {day.date} {_exposure(warning.result)}, "
            f"against {dollars(warning.result.cover)} of collateral and unsecured credit."
        )
        subject = "Credit warning: exposure is near or above its limit"
        data = {"tpe": warning.result.tpe, "cover": warning.result.cover}
        letters.append(
            Letter(warning.counter_party, "credit-warning", str(day.date), subject, body, warning, data)
        )
    notify_all(day.market, letters, day.date)


def _calendar(day: Day) -> Calendar:
    """The days on which a call can fall due."""
    return day.calendars.bank if day.rules[rb.CALL_CALENDAR] == rb.BANK else day.calendars.both


def _follow_all(day: Day, results: Sequence[Result]) -> dict[int, list[Decimal]]:
    """Bring the unmet calls up to date, and give the targets of those that remain, by Counter-Party id."""
    targets: dict[int, list[Decimal]] = defaultdict(list)
    found = day.market.collateral_calls.filter(met=None).select_related("result").order_by("date")
    calls = list(found.defer("explanation", "result__explanation", "result__terms"))
    if not calls:
        return targets
    unmet: dict[int, list[Call]] = defaultdict(list)
    for call in calls:
        unmet[call.counter_party_id].append(call)
    deposits: dict[int, list[Deposit]] = defaultdict(list)
    for party, taken, kind, amount in queries.fetch(queries.DEPOSITS, parties=[*unmet], since=calls[0].date):
        deposits[party].append((taken, kind, amount))

    before = {call.pk: call.status for call in calls}
    for result in results:
        if own := unmet.get(party := result.counter_party_id):
            targets[party] = _follow(day, result, own, deposits[party])
    update_all([call for call in calls if call.status != before[call.pk]], ["status", "met"])
    return targets


def _still_short(result: Result, deposits: Sequence[Deposit]) -> Shortage:
    """What a close found short, less what has been posted since. Draws do not come into it."""
    posted: dict[str, Decimal] = defaultdict(Decimal)
    for taken, kind, amount in deposits:
        if taken > result.date:
            posted[kind] += amount
    return Shortage(result.required - result.collateral, result.form, result.short_in_form).after(posted)


def left_to_post(calls: Sequence[Call], day: date | None = None) -> dict[int, Decimal]:
    """By call id: what each still asks for, now or at the end of `day`, by the last close and later deposits.

    One that asks for nothing is covered, and the next close that judges calls marks it met.
    """
    left, day = {call.pk: ZERO for call in calls}, day or date.max
    if not (unmet := [call for call in calls if call.met is None or call.met > day]):
        return left
    parties, since = list({call.counter_party_id for call in unmet}), min(call.date for call in unmet)
    closes = Result.objects.filter(counter_party__in=parties, closing=True, date__range=(since, day))
    newest = closes.order_by("counter_party", "-date", "-id").distinct("counter_party").values("pk")
    wanted = Result.objects.filter(pk__in=[call.result_id for call in unmet]).values("pk").union(newest)
    found = Result.objects.filter(pk__in=wanted).defer("explanation", "terms").order_by("date", "id")
    results = {result.pk: result for result in found}
    latest = {result.counter_party_id: result for result in results.values()}
    deposits: dict[int, list[Deposit]] = defaultdict(list)
    for party, taken, kind, amount in queries.fetch(queries.DEPOSITS, parties=parties, since=since):
        if taken <= day:
            deposits[party].append((taken, kind, amount))
    for call in unmet:
        own = deposits[call.counter_party_id]
        short, asked = (
            _still_short(r, own) for r in (latest[call.counter_party_id], results[call.result_id])
        )
        left[call.pk] = min(call.amount, target_now(asked, short, ZERO), max(short.amount, short.in_form))
    return left


def _follow(day: Day, result: Result, calls: Sequence[Call], deposits: Sequence[Deposit]) -> list[Decimal]:
    """One Counter-Party's unmet calls, oldest first, against its latest close. Gives their targets."""
    party, collateral, short = result.counter_party, result.collateral, _still_short(result, deposits)
    required = collateral + max(short.amount, short.in_form)
    # A call's own close counted what the earlier calls still asked, so deposits meet the oldest first.
    targets = {call: target_now(_still_short(call.result, deposits), short, collateral) for call in calls}
    cured = False
    for call in calls:
        if is_met(targets[call], required, collateral):
            cured |= (late := call.status == Call.Status.MISSED)
            call.status, call.met = Call.Status.CURED if late else Call.Status.MET, day.date
            del targets[call]
    overdue = [call for call in targets if call.status == Call.Status.MISSED]
    if cured:
        _cure(party, day.date, {call.reference for call in overdue})

    # A holiday may have been added since the due date was set.
    if _calendar(day).is_open(day.date) and not day.rules[ASSUME_PAID]:
        missed = [call for call in targets if call.status == Call.Status.OPEN and call.due <= day.date]
        for call in missed:
            call.status = Call.Status.MISSED
        if missed and not overdue:  # otherwise they add to a late payment that still stands
            owed = min(targets[missed[-1]], required) - collateral
            record_missed_call(party, day.date, missed[0].reference, owed)
    return list(targets.values())


def _cure(party: CounterParty, day: date, overdue: set[str]) -> None:
    """A breach stands until its call is met, and with it every overdue call that was added to it."""
    standing = party.breaches.filter(kind=Breach.Kind.COLLATERAL_CALL, cured_on=None)
    references = set(standing.values_list("reference", flat=True))
    if overdue <= references:
        for reference in sorted(references - overdue):
            cure_missed_call(party, day, reference)


def _call(day: Day, result: Result, targets: Sequence[Decimal]) -> Call | None:
    if not (amount := amount_to_call(result.required, result.collateral, targets)):
        return None
    inputs = {
        "TPE": result.tpe,
        "required collateral": result.required,
        "collateral": result.collateral,
        "already called": result.required - result.collateral - amount,
    }
    if result.short_in_form > ZERO:
        inputs[f"short in {WORDS[result.form]}"] = result.short_in_form
    formula = "required collateral − collateral − already called and not yet posted"
    settings = day.rules.cite(rb.CALL_DAYS, rb.CALL_CALENDAR)
    return Call(
        market=day.market,
        counter_party=result.counter_party,
        result=result,
        date=day.date,
        due=_calendar(day).roll(day.calendars.bank.add(day.date, day.rules[rb.CALL_DAYS])),
        amount=amount,
        target=result.required,
        explanation=Figure("Collateral call", amount, formula, inputs, settings).to_json(),
    )
