"""The main menu. Each user sees the entries whose pages they may open."""

from typing import NamedTuple

from django.http import HttpRequest
from django.urls import resolve, reverse

from patients.access import Ability, can, may_open

#: Label and route name.
MENU = [
    ("Worklist", "home"),
    ("Patients", "patients"),
    ("Lab", "lab"),
    ("Studies", "studies"),
    ("Admin", "admin"),
]
LAB_TABS = [
    ("Device profiles", "devices"),
    ("References", "references"),
    ("Rules", "rules"),
    ("Re-analysis", "batches"),
    ("Detectable change", "detectable"),
]
ADMIN_TABS = [
    ("Users", "users"),
    ("Tokens", "tokens"),
    ("Audit trail", "audit"),
    ("Patient records", "records"),
]


class Entry(NamedTuple):
    label: str
    url: str
    current: bool


def menu(request: HttpRequest, entries: list[tuple[str, str]] = MENU) -> list[Entry]:
    # For someone who sees no patients, the home page only leads on to another entry.
    has_worklist = can(request.user, Ability.READ)
    urls = [(label, reverse(name)) for label, name in entries if has_worklist or name != "home"]
    return [
        Entry(label, url, request.path == url or (url != "/" and request.path.startswith(url)))
        for label, url in urls
        if may_open(request.user, resolve(url).func)
    ]
