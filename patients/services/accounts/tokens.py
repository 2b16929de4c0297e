"""Making, revoking and metering tokens for the APIs."""

import uuid
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Case, F, Q, When
from django.utils import timezone
from knox.models import AuthToken

from patients.models import Action, Role, Token, User
from patients.services import audit

ROLES = [Role.INTEGRATION, Role.THERAPIST, Role.CLINICIAN]
USUAL_DAYS = 365
MOST_DAYS = 1825
_PREFIX_LENGTH = 8


class Issued(NamedTuple):
    token: Token
    #: Known only now: just its hash is stored.
    secret: str


@transaction.atomic
def issue(*, by: User | None, name: str, role: str, days: int = USUAL_DAYS) -> Issued:
    """Names may repeat, so that a token can overlap its successor. Raises ValidationError."""
    name = name.strip()
    _validate(name, role, days)
    # No person's username can hold a colon, and without a password this account cannot log in.
    user = User.objects.create_user(
        f"token:{uuid.uuid4().hex}", first_name=name, last_name="(token)", roles=[role]
    )
    key, secret = AuthToken.objects.create(user, expiry=timedelta(days=days))
    token = Token.objects.create(
        name=name, user=user, prefix=secret[:_PREFIX_LENGTH], expires_at=key.expiry
    )
    audit.record(by, Action.CREATED, "token", object_id=token.id)
    return Issued(token, secret)


@transaction.atomic
def revoke(token: Token, *, by: User | None) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        AuthToken.objects.filter(user=token.user).delete()
        User.objects.filter(pk=token.user_id).update(is_active=False)
        audit.record(by, Action.CHANGED, "token revoked", object_id=token.id)


def spend(user: User) -> bool:
    """Count a request, unless this minute's are used up. In the database, so for all servers."""
    minute = timezone.now().replace(second=0, microsecond=0)
    # A later minute too: another server's clock may be a little ahead.
    same = Q(used_at__gte=minute)
    spent = same & Q(uses__gte=settings.API_REQUESTS_A_MINUTE)
    counted = Token.objects.filter(~spent, user=user).update(
        used_at=Case(When(same, then=F("used_at")), default=minute),
        uses=Case(When(same, then=F("uses") + 1), default=1),
    )
    return bool(counted)


def _validate(name: str, role: str, days: int) -> None:
    if not (0 < len(name) <= 100 and name.isprintable()):
        raise ValidationError({"name": "Give the token a name of at most 100 characters."})
    if role not in ROLES:
        raise ValidationError({"role": f"The role must be one of {', '.join(ROLES)}."})
    if not 1 <= days <= MOST_DAYS:
        raise ValidationError({"days": f"A token lasts from 1 to {MOST_DAYS} days."})
