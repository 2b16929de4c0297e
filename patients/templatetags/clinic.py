"""Tags and filters that every template has."""

from django import template
from django.conf import settings
from django.http import HttpRequest

from patients import access, formatting, navigation
from patients.models import Progress, User

register = template.Library()

register.filter(formatting.score)
register.filter(formatting.number)
register.filter(formatting.degree)
register.filter(formatting.quantity)
register.filter(formatting.interval)
register.filter(formatting.day)
register.filter(formatting.moment)


@register.filter
def verdict(progress: Progress, least: float) -> str:
    return progress.verdict(least)


@register.filter
def can(user: User, ability: str) -> bool:
    return access.can(user, access.Ability[ability])


@register.simple_tag
def clinic_name() -> str:
    return str(settings.CLINIC_NAME)


@register.simple_tag
def idle_timeout_s() -> int:
    return settings.SESSION_COOKIE_AGE


@register.simple_tag
def menu(request: HttpRequest) -> list[navigation.Entry]:
    return navigation.menu(request)


@register.simple_tag
def admin_tabs(request: HttpRequest) -> list[navigation.Entry]:
    return navigation.menu(request, navigation.ADMIN_TABS)


@register.simple_tag
def lab_tabs(request: HttpRequest) -> list[navigation.Entry]:
    return navigation.menu(request, navigation.LAB_TABS)
