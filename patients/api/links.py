from django.conf import settings
from django.urls import reverse
from rest_framework.request import Request


def absolute(request: Request, path: str) -> str:
    """By the clinic's public address, if it has one: a proxy may call us by another."""
    return (
        f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)
    )


def link(request: Request, route: str, *args: object) -> str:
    return absolute(request, reverse(route, args=args))
