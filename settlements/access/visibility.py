"""Who may see which rows. A resource names one of these, and every way out of the system applies it."""

from dataclasses import dataclass

from django.db.models import Q

from settlements.access.callers import Caller

ALL = Q()


@dataclass(frozen=True)
class Visibility:
    @property
    def seals(self) -> bool:
        """Whether it keeps a participant's rows from the staff."""
        return False

    def rows(self, caller: Caller) -> Q | None:
        """The condition on the rows that `caller` sees, or None if it sees none."""
        if caller.counter_party:
            return self.for_participant(caller)
        return self.for_staff(caller) if caller.is_staff else None

    def for_staff(self, caller: Caller) -> Q | None:
        return ALL

    def for_participant(self, caller: Caller) -> Q | None:
        return None

    def __or__(self, other: "Visibility") -> "Visibility":
        return Either(self, other)


@dataclass(frozen=True)
class StaffOnly(Visibility):
    when: Q = ALL

    def for_staff(self, caller: Caller) -> Q | None:
        return self.when


@dataclass(frozen=True)
class ForRoles(Visibility):
    """Staff who hold one of `roles`."""

    roles: frozenset[str]

    def for_staff(self, caller: Caller) -> Q | None:
        return ALL if caller.has(self.roles) else None


@dataclass(frozen=True)
class Public(Visibility):
    """Staff, and the market's participants once `when` holds."""

    when: Q = ALL

    def for_participant(self, caller: Caller) -> Q | None:
        return self.when


@dataclass(frozen=True)
class Own(Visibility):
    """Staff, and the Counter-Party that `path` leads to, through foreign keys."""

    path: str

    def for_participant(self, caller: Caller) -> Q | None:
        return Q(**{self.path: caller.counter_party and caller.counter_party.pk})


@dataclass(frozen=True)
class Sealed(Own):
    """Its Counter-Party alone. Staff, superusers too, see a row only once `until` holds."""

    until: Q

    @property
    def seals(self) -> bool:
        return True

    def for_staff(self, caller: Caller) -> Q | None:
        return self.until


@dataclass(frozen=True)
class Mine(Visibility):
    """Only the user that `path` leads to."""

    path: str

    def rows(self, caller: Caller) -> Q | None:
        return Q(**{self.path: caller.user.pk}) if caller.roles else None


@dataclass(frozen=True)
class Either(Visibility):
    first: Visibility
    second: Visibility

    @property
    def seals(self) -> bool:
        return self.first.seals or self.second.seals

    def rows(self, caller: Caller) -> Q | None:
        first, second = self.first.rows(caller), self.second.rows(caller)
        if first is None or second is None:
            return second if first is None else first
        return first | second if first and second else ALL
