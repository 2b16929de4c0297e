"""Forms for interventions, the minimal detectable change and exports."""

from typing import Any

from django import forms
from django.utils import timezone

from analysis.follow_up.change import SCORE
from analysis.parameters import PARAMETERS, SYSTEMS
from patients.forms.base import DateInput, EditForm
from patients.models import Intervention, Sex


class InterventionForm(forms.Form):
    kind = forms.ChoiceField(choices=[("", "Choose…"), *Intervention.Kind.choices])
    date = forms.DateField(
        initial=timezone.localdate, widget=DateInput, help_text="The day it was done, or began."
    )
    description = forms.CharField(
        max_length=200, required=False, help_text="Such as the side, the muscle or the dose."
    )


class InterventionEditForm(EditForm, InterventionForm):
    pass


class DetectableForm(EditForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields[SCORE] = _size("Any score (0 to 1)", most=1)
        for name, parameter in PARAMETERS.items():
            unit = parameter.unit.replace("°", "degrees")
            self.fields[name] = _size(f"{parameter.label}, in {unit}", most=100)

    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {"Scores": [self[SCORE]]} | {
            title: [self[name] for name, found in PARAMETERS.items() if found.system == system]
            for system, title in SYSTEMS.items()
        }


def _size(label: str, *, most: float) -> forms.FloatField:
    return forms.FloatField(
        label=label, min_value=0, max_value=most, required=False, show_hidden_initial=True
    )


class ExportForm(forms.Form):
    de_identified = forms.BooleanField(
        label="De-identify",
        required=False,
        help_text="Leaves out names, record numbers, ids, dates and all that was typed freely.",
    )


class CohortForm(ExportForm):
    since = forms.DateField(label="Visits from", required=False, widget=DateInput)
    until = forms.DateField(label="Visits until", required=False, widget=DateInput)
    youngest = forms.IntegerField(label="Youngest age", min_value=0, max_value=130, required=False)
    oldest = forms.IntegerField(label="Oldest age", min_value=0, max_value=130, required=False)
    sex = forms.ChoiceField(choices=[("", "Any"), *Sex.choices], required=False)
    condition = forms.CharField(max_length=100, required=False)
    intervention = forms.ChoiceField(
        label="Patients who had",
        choices=[("", "Any or none"), *Intervention.Kind.choices],
        required=False,
    )
    group = forms.ChoiceField(
        choices=[
            ("", "Patients and controls"),
            ("patients", "Patients"),
            ("controls", "Healthy controls"),
        ],
        required=False,
    )
    signed = forms.BooleanField(label="Only signed reports", required=False)
    complete = forms.BooleanField(label="Only complete scores", required=False)
