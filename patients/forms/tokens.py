from django import forms

from patients.models import Role
from patients.services.accounts import tokens

_PURPOSES = {
    Role.INTEGRATION: "only reads",
    Role.THERAPIST: "also adds patients and uploads",
    Role.CLINICIAN: "as a therapist; signing needs a person",
}


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="The system that will use it.")
    role = forms.ChoiceField(
        choices=[(role.value, f"{role.label}: {_PURPOSES[role]}") for role in tokens.ROLES]
    )
    days = forms.IntegerField(label="Days until it expires", initial=tokens.USUAL_DAYS)
