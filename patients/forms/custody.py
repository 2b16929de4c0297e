"""Forms for searching the audit trail and for erasure."""

from django import forms

from patients.forms.base import DateInput
from patients.models import Action, AuditEntry, User


class UserField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, user: User) -> str:
        return user.identity


class TrailForm(forms.Form):
    """Sent by GET, so it holds only ids."""

    user = UserField(
        User.objects.order_by("-is_active", "first_name", "username"),
        empty_label="Anyone",
        required=False,
    )
    action = forms.ChoiceField(choices=[("", "Any"), *Action.choices], required=False)
    until = forms.DateField(label="Up to", widget=DateInput, required=False)
    names = forms.BooleanField(label="Name the patients", required=False)
    patient = forms.UUIDField(widget=forms.HiddenInput, required=False)
    before = forms.ModelChoiceField(
        AuditEntry.objects.all(), widget=forms.HiddenInput, required=False
    )


class EraseForm(forms.Form):
    mrn = forms.CharField(label="Type the record number to confirm", max_length=64)
