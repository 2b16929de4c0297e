"""The review page's one form. Each button sends the draft along, so no tick is lost on the way."""

from dataclasses import replace

from django import forms
from django.core import signing
from django.http import QueryDict

from patients.forms.cycle_draft import Draft
from patients.models import Inspection
from patients.services.errors import Refused


class StretchForm(forms.Form):
    start_s = forms.FloatField(label="From (s)")
    end_s = forms.FloatField(label="To (s)")

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["end_s"] <= self.cleaned_data["start_s"]:
            self.add_error("end_s", "The end must be after the start.")


def sealed(draft: Draft) -> str:
    """For a hidden field. It opens only with the analysis that it was made on."""
    state = [draft.review, draft.trial, draft.start_s, draft.end_s]
    return signing.dumps(state, salt=str(draft.inspection.pk), compress=True)


def received(data: QueryDict, inspection: Inspection) -> Draft:
    """The draft that was on the page, with the ticks as they were sent."""
    try:
        draft = Draft(inspection, *signing.loads(data.get("draft", ""), salt=str(inspection.pk)))
    except signing.BadSignature:
        raise Refused("This page is out of date, so nothing was saved. Open it again.") from None
    ticks = set(data.getlist("trial"))
    trials = [place for place in range(len(inspection.trials)) if str(place) in ticks]
    return draft.ticked(set(data.getlist("cycle")), trials)


def acted(draft: Draft, data: QueryDict) -> tuple[Draft, StretchForm]:
    """The draft after the button that was pressed, and the form for a stretch as it should show."""
    action, _, place = data.get("do", "").partition(":")
    match action:
        case "zoom" | "exclude":
            return _with_stretch(draft, StretchForm(data), exclude=action == "exclude")
        case "earlier" | "later":
            draft = draft.moved(1 if action == "later" else -1)
        case "out":
            draft = draft.widened()
        case "trial" if place in map(str, range(len(draft.inspection.trials))):
            draft = draft.at(int(place))
        case "restore" if place in map(str, range(len(draft.stretches))):
            draft = draft.restoring(int(place))
        case "reset":
            draft = replace(draft, review={})
    return draft, StretchForm()


def _with_stretch(draft: Draft, form: StretchForm, *, exclude: bool) -> tuple[Draft, StretchForm]:
    if not form.is_valid():
        return draft, form
    start_s, end_s = form.cleaned_data["start_s"], form.cleaned_data["end_s"]
    first_s, last_s = draft.whole["start_s"], draft.whole["end_s"]
    if end_s <= first_s or start_s >= last_s:
        form.add_error("start_s", f"This trial runs from {first_s:.1f} to {last_s:.1f} s.")
        return draft, form
    if exclude:
        return draft.excluding(start_s, end_s), StretchForm()
    return draft.at(draft.trial, start_s, end_s), form
