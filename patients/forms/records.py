"""Forms for patients and their sessions. The services check what goes beyond one field."""

from typing import Any

from django import forms
from django.utils import timezone

from patients.forms.base import DateInput, EditForm, FilesField
from patients.models import Sex
from patients.models.records import CONDITIONS


class PatientForm(forms.Form):
    mrn = forms.CharField(label="Medical record number", max_length=64)
    family_name = forms.CharField(max_length=150)
    given_name = forms.CharField(max_length=150, required=False)
    birth_date = forms.DateField(label="Date of birth", widget=DateInput)
    sex = forms.ChoiceField(choices=[("", "Choose…"), *Sex.choices])


class PatientEditForm(EditForm, PatientForm):
    pass


class SessionForm(forms.Form):
    date = forms.DateField(label="Date of the walk", initial=timezone.localdate, widget=DateInput)
    condition = forms.CharField(
        max_length=100, required=False, widget=forms.TextInput({"list": "conditions"})
    )
    notes = forms.CharField(max_length=5000, required=False, widget=forms.Textarea({"rows": 2}))

    conditions = CONDITIONS


class SessionEditForm(EditForm, SessionForm):
    pass


class FilesForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Not declared on the class, where `files` means a form's uploaded data.
        self.fields["files"] = FilesField(label="Recordings")


class UploadForm(FilesForm, SessionForm):
    pass
