from typing import Any

from django import forms

from patients.access import Ability, can
from patients.models import User
from patients.services.accounts import users
from patients.services.studies import MOST_WALKS

#: As `Rating.preference`.
PREFERENCES = [
    (-3, "A strongly better"),
    (-2, "A better"),
    (-1, "A slightly better"),
    (0, "Equal"),
    (1, "B slightly better"),
    (2, "B better"),
    (3, "B strongly better"),
]


class RatersForm(forms.Form):
    raters = forms.ModelMultipleChoiceField(
        User.objects.none(),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick at least one rater."},
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        people = users.people().order_by("username")
        able = [user.pk for user in people if can(user, Ability.RECORD)]
        self.fields["raters"].queryset = people.filter(pk__in=able)  # type: ignore[attr-defined]


class StudyForm(RatersForm):
    name = forms.CharField(max_length=150, help_text="Raters see this, so name no patient in it.")

    field_order = ["name"]


class IdsField(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[Any]:
        return [forms.UUIDField().clean(one) for one in value or []]


class WalksForm(forms.Form):
    """Searching for sessions, and adding or removing them."""

    query = forms.CharField(max_length=200, required=False)
    sessions = IdsField(required=False)
    remove = forms.UUIDField(required=False)

    most = MOST_WALKS


class RatingForm(forms.Form):
    first = forms.UUIDField()
    second = forms.UUIDField()
    preference = forms.TypedChoiceField(choices=PREFERENCES, coerce=int)
