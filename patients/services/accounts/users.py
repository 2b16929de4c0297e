"""People's accounts. None is ever deleted: the audit trail and signatures refer to them."""

import secrets
import unicodedata
from typing import Any, NamedTuple

from axes.utils import reset as forget_failures
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.crypto import constant_time_compare, salted_hmac

from patients.models import Action, Role, User
from patients.services import audit
from patients.services.accounts import second_step
from patients.services.changes import changing
from patients.services.errors import Refused, StaleEdit

# Without those that are mistaken for each other on paper.
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"


class Invited(NamedTuple):
    user: User
    temporary_password: str


def people() -> QuerySet[User]:
    return User.objects.filter(token=None)


def plain_username(typed: str) -> str:
    """A tablet capitalises the first letter, and that must not be another user."""
    return unicodedata.normalize("NFKC", typed).strip().lower()


def awaits_set_up() -> bool:
    return not people().exists()


def set_up_code() -> str:
    """Known only to who can read the server's output. It is void once anyone has an account."""
    digits = salted_hmac("gaitclinic.set-up", "", algorithm="sha256").hexdigest()
    return "-".join(digits[start : start + 5] for start in range(0, 20, 5))


def set_up(*, code: str, password: str, **fields: Any) -> User:
    """Make the first administrator. Raises ValidationError or Refused."""
    if not constant_time_compare(code.strip().lower(), set_up_code()):
        raise ValidationError({"code": "This is not the code that the server printed."})
    user = User(**fields)
    user.set_password(password)
    with changing():
        if not awaits_set_up():
            raise Refused("This clinic has been set up already. Log in instead.")
        _create(user, by=user)
    return user


def add(*, by: User | None, **fields: Any) -> Invited:
    """Raises ValidationError."""
    user = User(**fields)
    password = _set_temporary_password(user)
    with changing():
        _create(user, by=by)
    return Invited(user, password)


def edit(
    user: User, *, by: User | None, version: int, first_name: str, last_name: str, roles: list[str]
) -> None:
    """`version` is the one that the editor saw. Raises StaleEdit or Refused."""
    with changing():
        user = User.objects.get(pk=user.pk)
        if user.version != version:
            raise StaleEdit
        if (first_name, last_name) != (user.first_name, user.last_name):
            audit.record_account(by, Action.CHANGED, "name", user)
        if set(roles) != set(user.roles):
            what = f"roles from {', '.join(user.roles)} to {', '.join(roles)}"
            audit.record_account(by, Action.CHANGED, what, user)
        user.first_name, user.last_name, user.roles = first_name, last_name, roles
        user.version += 1
        user.save(update_fields=["first_name", "last_name", "roles", "version"])
        _keep_an_administrator()


def set_active(user: User, *, by: User | None, active: bool) -> None:
    with changing():
        if User.objects.filter(pk=user.pk, is_active=not active).update(is_active=active):
            what = "account reactivated" if active else "account deactivated"
            audit.record_account(by, Action.CHANGED, what, user)
        if not active:
            _keep_an_administrator()


@transaction.atomic
def change_password(user: User, *, password: str) -> None:
    """Ends the user's other logins."""
    user.set_password(password)
    user.password_is_temporary = False
    user.save(update_fields=["password", "password_is_temporary"])
    audit.record_account(user, Action.CHANGED, "password", user)


@transaction.atomic
def reset_password(user: User, *, by: User | None) -> Invited:
    """Ends the user's logins, and any lockout."""
    password = _set_temporary_password(user)
    user.save(update_fields=["password", "password_is_temporary"])
    audit.record_account(by, Action.CHANGED, "password reset", user)
    unlock(user, by=by)
    return Invited(user, password)


@transaction.atomic
def unlock(user: User, *, by: User | None) -> None:
    second_step.devices().filter(user=user).update(throttling_failure_count=0)
    if forget_failures(username=user.username):
        audit.record_account(by, Action.CHANGED, "account unlocked", user)


@transaction.atomic
def recover(username: str) -> Invited:
    """Make this account, new or old, an administrator's that can log in. Raises ValidationError."""
    user = people().filter(username=plain_username(username)).first()
    if user is None:
        return add(by=None, username=username, roles=[Role.ADMINISTRATOR])
    roles: list[str] = [r for r in Role if r in user.roles or r == Role.ADMINISTRATOR]
    set_active(user, by=None, active=True)
    names = {"first_name": user.first_name, "last_name": user.last_name}
    edit(user, by=None, version=user.version, roles=roles, **names)
    second_step.turn_off(user, by=None)
    return reset_password(user, by=None)


def _create(user: User, *, by: User | None) -> None:
    user.username = plain_username(user.username)
    user.full_clean()
    user.save()
    audit.record_account(by, Action.CREATED, f"account as {', '.join(user.roles)}", user)


def _set_temporary_password(user: User) -> str:
    password = "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(4))
    user.set_password(password)
    user.password_is_temporary = True
    return password


def _keep_an_administrator() -> None:
    """Under the lock of `changing`, so that two cannot remove each other at the same moment."""
    held = people().filter(is_active=True).values_list("roles", flat=True)
    if not any(Role.ADMINISTRATOR in roles for roles in held):
        raise Refused("This is the last administrator. Give someone else that role first.")
