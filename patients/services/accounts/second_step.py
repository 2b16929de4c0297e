"""Codes from an authenticator app (TOTP, RFC 6238), as a second step after the password."""

import math
from base64 import b32encode
from typing import NamedTuple

import segno
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from patients.models import Action, User
from patients.services import audit
from patients.services.errors import Refused

WRONG_CODE = "This code is wrong, or has been used. Enter the one that the app shows next."


class Invitation(NamedTuple):
    """The secret, in the two forms that an app takes."""

    qr_uri: str
    key: str


def devices() -> QuerySet[TOTPDevice]:
    confirmed: QuerySet[TOTPDevice] = TOTPDevice.objects.filter(confirmed=True)
    return confirmed


def is_on(user: User) -> bool:
    return devices().filter(user=user).exists()


@transaction.atomic
def begin(user: User) -> None:
    """Make a secret, which counts only once a code shows that the app has it."""
    if is_on(user):
        raise Refused("Two-step login is on already. To use another phone, turn it off first.")
    TOTPDevice.objects.filter(user=user).delete()
    TOTPDevice.objects.create(user=user, name="app", confirmed=False)


def invitation(user: User) -> Invitation | None:
    device = TOTPDevice.objects.filter(user=user, confirmed=False).first()
    if device is None:
        return None
    key = b32encode(device.bin_key).decode()
    return Invitation(
        segno.make(device.config_url).svg_data_uri(scale=4, light="white"),
        " ".join(key[start : start + 4] for start in range(0, len(key), 4)),
    )


def confirm(user: User, *, code: str) -> None:
    verify(user, code=code)
    with transaction.atomic():
        TOTPDevice.objects.filter(user=user).update(confirmed=True)
        audit.record_account(user, Action.CHANGED, "two-step login turned on", user)


def verify(user: User, *, code: str) -> None:
    """Raises ValidationError for a wrong code, and Refused while the wait after one lasts.

    The wait doubles with each wrong code, from whatever address it comes.
    """
    with transaction.atomic():
        device = TOTPDevice.objects.select_for_update().filter(user=user).first()
        if device is None:
            raise Refused("Two-step login has been reset. Start again.")
        allowed, why = device.verify_is_allowed()
        if not allowed:
            wait_s = math.ceil((why["locked_until"] - timezone.now()).total_seconds())
            raise Refused(f"After a wrong code there is a wait. Try again in {wait_s} s.")
        right = device.verify_token("".join(code.split()))
    # Outside the transaction, which would otherwise forget the failure.
    if not right:
        raise ValidationError({"code": WRONG_CODE})


@transaction.atomic
def turn_off(user: User, *, by: User | None) -> None:
    if is_on(user):
        audit.record_account(by, Action.CHANGED, "two-step login turned off", user)
    TOTPDevice.objects.filter(user=user).delete()
