"""A login for each role, since each sees other pages and a second person must approve some acts."""

from django.contrib.auth.models import User

from config.demo.cast import CALLED, CODE
from settlements.access.models import Role
from settlements.access.users import set_roles
from settlements.markets.models import CounterParty

STAFF = {"credit": Role.CREDIT_ANALYST, "settlement": Role.SETTLEMENT_ANALYST, "approver": Role.APPROVER}


def share_password(admin: User) -> list[str]:
    """Give each role a user with the administrator's password. Returns their names."""
    party = CounterParty.objects.filter(market__code=CODE, code=CALLED).first()
    roles = STAFF | ({CALLED.lower(): Role.PARTICIPANT} if party else {})
    for name, role in roles.items():
        user, _ = User.objects.update_or_create(
            username=name, defaults={"password": admin.password, "is_active": True}
        )
        set_roles(user, [role], party if role == Role.PARTICIPANT else None)
    return list(roles)
