"""Forms for a lab's references, rules and bulk re-analysis."""

from typing import Any, get_args

from django import forms

from analysis.gait.walk import ContactSource
from analysis.references import Equipment, fit
from analysis.references.model import LONGEST_NAME
from analysis.trial import AngleSource, ForceSource
from patients.forms.base import DateInput
from patients.models import Sex
from patients.services.lab import lab_references

AUTOMATIC = ("", "By device profile, or else by equipment")
_BUILT_IN = (lab_references.BY_EQUIPMENT, "By equipment, whatever the device profile says")


def _source(label: str, kind: Any) -> forms.ChoiceField:
    sources = [source for source in get_args(kind) if source != "normalised"]
    choices = [("", "Any"), *((source, fit.SOURCES[source].capitalize()) for source in sources)]
    return forms.ChoiceField(label=label, choices=choices, required=False)


class BuildForm(forms.Form):
    sex = forms.ChoiceField(choices=[("", "Any"), *Sex.choices], required=False)
    youngest = forms.IntegerField(label="Youngest age", min_value=0, max_value=130, required=False)
    oldest = forms.IntegerField(label="Oldest age", min_value=0, max_value=130, required=False)
    contact = _source("Foot contact", ContactSource)
    angles = _source("Joint angles", AngleSource)
    force = _source("Force", ForceSource)
    name = forms.CharField(
        max_length=LONGEST_NAME,
        help_text="The name of one of your references makes its next version.",
    )
    description = forms.CharField(
        max_length=500,
        required=False,
        help_text="Reports and the exported file show it, so name no control.",
    )

    def __init__(self, *args: Any, publishing: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].required = publishing
        self.full_clean()
        self.fields["name"].required = True

    def filters(self) -> dict[str, Any]:
        """For `controls.select`. A field that is in error does not filter."""
        said = getattr(self, "cleaned_data", {})
        sources = (said.get(kind) or None for kind in ("contact", "angles", "force"))
        people = {name: said[name] for name in ("sex", "youngest", "oldest") if name in said}
        return people | {"equipment": Equipment(*sources)}


class ImportForm(forms.Form):
    file = forms.FileField(label="Exported reference", help_text="A .json file from Gait Clinic.")
    name = forms.CharField(label="Another name for it", max_length=LONGEST_NAME, required=False)


class ReferenceForm(forms.Form):
    reference = forms.ChoiceField(
        choices=lambda: [AUTOMATIC, _BUILT_IN, *lab_references.options()], required=False
    )


class DefaultForm(forms.Form):
    reference = forms.ChoiceField(
        label="Default reference",
        choices=lambda: [("", "By equipment"), *lab_references.options()],
        required=False,
    )


class RulesForm(forms.Form):
    file = forms.FileField(
        label="Rule file",
        help_text="In our format (.toml) or MATLAB's (.fis). You review it before it is used.",
    )


class UseForm(forms.Form):
    accept = forms.BooleanField(
        label="Use it despite what the check found",
        error_messages={"required": "Tick this, or load a corrected file."},
    )

    def __init__(self, *args: Any, faulty: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not faulty:
            del self.fields["accept"]


class BulkForm(forms.Form):
    KEEP = "keep"

    since = forms.DateField(label="Visits from", required=False, widget=DateInput)
    until = forms.DateField(label="Visits until", required=False, widget=DateInput)
    reference = forms.ChoiceField(
        choices=lambda: [
            (BulkForm.KEEP, "As chosen for each session"),
            ("automatic", AUTOMATIC[1]),
            *lab_references.options(),
        ]
    )
    only_outdated = forms.BooleanField(
        label="Only those made with other rules or another reference", required=False, initial=True
    )
    include_signed = forms.BooleanField(
        label="Signed reports too",
        required=False,
        help_text="Each gets a new result, which awaits review. The signed PDF is kept.",
    )

    def clean_reference(self) -> str | None:
        key: str = self.cleaned_data["reference"]
        return {self.KEEP: None, "automatic": ""}.get(key, key)
