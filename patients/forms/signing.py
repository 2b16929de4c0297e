"""Forms for signing a report, and for putting a session's filing right."""

from django import forms

from patients.forms.base import EditForm
from patients.models import Patient


class SignForm(forms.Form):
    interpretation = forms.CharField(
        max_length=10_000,
        widget=forms.Textarea({"rows": 14}),
        error_messages={"required": "Write your interpretation before signing."},
    )
    seen = forms.CharField(widget=forms.HiddenInput)


class WithdrawForm(EditForm):
    reason = forms.CharField(
        max_length=500,
        help_text="It is shown with the session. Do not name another patient.",
        error_messages={"required": "Say why this session is in error."},
    )


class MoveForm(EditForm):
    to = forms.ModelChoiceField(
        Patient.objects.all(),
        label="The right patient",
        error_messages={
            "required": "Choose one.",
            "invalid_choice": "That patient's record no longer exists. Search again.",
        },
    )
