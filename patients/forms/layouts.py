"""The files of one layout on the confirm-channels page, which are asked about once."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, cast

from django import forms

from analysis.answers import ColumnPreview, FileAnswers, FilePreview, Question, merged
from analysis.readers.labels import side_in_name
from analysis.readers.meaning.told import RATES_HZ
from analysis.words import listed
from patients.channel_words import parts
from patients.forms.columns import LEGS, NO_LEG, ColumnForm, choice
from patients.models import DeviceProfile
from patients.services.lab.devices import LONGEST_NAME, SaveAs


@dataclass(frozen=True)
class Layout:
    previews: Sequence[FilePreview]
    questions: Sequence[Question]
    #: What has been said of each file so far.
    said: Mapping[str, FileAnswers]
    profile: DeviceProfile | None
    #: The columns to show, by their place in the first file.
    shown: Mapping[int, ColumnPreview]

    @property
    def files(self) -> list[str]:
        return [preview["file"] for preview in self.previews]

    @property
    def suggested_name(self) -> str:
        """Not the file's name, which may identify the patient."""
        first = self.previews[0]
        return f"{len(first['columns'])}-column {first['format']} export {first['layout'][:4]}"

    def asked(self, kind: str, column: str | None = None) -> list[Question]:
        return [q for q in self.questions if (q["kind"], q["column"]) == (kind, column)]


class LayoutForm(forms.Form):
    """It changes only what was asked or edited, so that files keep what they differ in."""

    rate_hz = forms.FloatField(
        label="Sampling rate (Hz)",
        help_text="Samples a second, as set in the recording software. All timings depend on it.",
        min_value=RATES_HZ[0],
        max_value=RATES_HZ[1],
    )
    remember = forms.BooleanField(required=False)
    name = forms.CharField(
        label="Profile name",
        help_text="Such as “Knee goniometer, room 2”.",
        max_length=LONGEST_NAME,
        required=False,
    )
    keep_side = forms.BooleanField(
        label="This device always records this same leg",
        help_text="Leave it unticked if it is used on either leg: the leg is then asked.",
        required=False,
    )

    def __init__(self, data: Any, *, prefix: str, layout: Layout) -> None:
        super().__init__(data, prefix=prefix)
        self.layout = layout
        self.saved: FileAnswers = layout.profile.answers if layout.profile else {}
        self.in_force = merged(self.saved, layout.said[layout.files[0]])
        self.columns = [self._column_form(place, c) for place, c in layout.shown.items()]
        self.asked_columns = [form for form in self.columns if form.asked]
        self.other_columns = [form for form in self.columns if not form.asked]
        self.side_asked = bool(layout.asked("side"))
        self.rate_guess = next((question["guess"] for question in layout.asked("rate")), None)
        self.leg_fields = self._add_sides()
        self._add_rate()
        self._add_profile()

    def _column_form(self, place: int, column: ColumnPreview) -> ColumnForm:
        label = column["label"]
        asked = {k: found[0] for k in ("column", "sign") if (found := self.layout.asked(k, label))}
        return ColumnForm(
            self.data if self.is_bound else None,
            prefix=f"{self.prefix}-{place}",
            column=column,
            asked=asked,
            sign=self.in_force.get("signs", {}).get(label),
            sign_saved=label in self.saved.get("signs", {}),
        )

    def _add_sides(self) -> dict[str, forms.BoundField]:
        """One answer for the files that show no leg themselves, and an exception for each file."""
        files, said = self.layout.files, self.layout.said
        asked = [question["file"] for question in self.layout.asked("side")]
        self.sideless = asked or [file for file in files if not side_in_name(file)] or files
        told = {said[file].get("side", "") for file in self.sideless}
        common = told.pop() if len(told) == 1 else ""
        self.fields["side"] = forms.ChoiceField(
            label="Which leg was recorded?",
            help_text="For the columns that do not name their own leg.",
            choices=LEGS if asked else [*LEGS, ("", self._unsaid_side())],
            initial=None if asked else common,
            required=False,
            widget=forms.RadioSelect,
        )
        if len(files) == 1:
            return {}
        for place, file in enumerate(files):
            follows = file in self.sideless
            choices = [("", "As above" if follows else "As the file says"), *LEGS]
            own = "" if follows and common else said[file].get("side", "")
            self.fields[f"leg{place}"] = choice(file, choices, own)
        return {file: self[f"leg{place}"] for place, file in enumerate(files)}

    def _unsaid_side(self) -> str:
        if "side" in self.saved:
            return f"As the profile says ({self.saved['side']})"
        return "Both: chosen for each column" if self.asked_columns else "As the file says"

    def _add_rate(self) -> None:
        if self.layout.asked("rate") or "rate_hz" in self.in_force:
            rate = float(self.rate_guess or self.in_force.get("rate_hz") or 0)
            # A number: as text it would never equal what comes back, and count as edited.
            self.fields["rate_hz"].initial = (int(rate) if rate.is_integer() else rate) or None
        else:
            del self.fields["rate_hz"]

    def _add_profile(self) -> None:
        profile = self.layout.profile
        lasting = any(q["kind"] in ("column", "rate", "sign") for q in self.layout.questions)
        self.fields["remember"].initial = lasting and not profile
        self.fields["remember"].label = (
            f"Update the device profile “{profile.name}” with these answers"
            if profile
            else "Remember these answers for every file like this"
        )
        self.fields["keep_side"].initial = "side" in self.saved
        self.fields["name"].initial = profile.name if profile else self.layout.suggested_name

    @property
    def shows_side(self) -> bool:
        """Whether it is worth the room: most files name the leg in every column."""
        meanings = (column["meaning"] for column in self.layout.shown.values())
        sideless = any(m and not parts(m)[0] and m not in NO_LEG for m in meanings)
        unplaced = any(not form["leg"].initial for form in self.asked_columns)
        return sideless or unplaced or self.side_asked or "side" in self.errors

    @property
    def may_be_one_leg(self) -> bool:
        sides = {parts(column["meaning"] or "")[0] for column in self.layout.previews[0]["columns"]}
        return self.shows_side or "side" in self.saved or not sides >= {"left", "right"}

    @property
    def others_need_a_look(self) -> bool:
        return any(form.is_bound and form.has_changed() for form in self.other_columns)

    @property
    def legs_differ(self) -> bool:
        return any(field.value() for field in self.leg_fields.values())

    def side_of(self, file: str) -> str:
        own = self.leg_fields and self.cleaned_data.get(self.leg_fields[file].name)
        return str(own or (file in self.sideless and self.cleaned_data.get("side")) or "")

    def clean(self) -> None:
        if [form for form in self.columns if not form.is_valid()]:
            return
        needs_leg = [form for form in self.columns if form.needs_leg]
        must_say = (self.side_asked and needs_leg) or (
            "side" not in self.saved and any(form.is_named for form in needs_leg)
        )
        unsaid = [f for f in self.sideless if not (self.side_of(f) or side_in_name(f))]
        if must_say and unsaid:
            self.add_error("side", f"Choose the leg of {listed(unsaid)}.")
        sides = set(map(self.side_of, self.layout.files))
        if self.saving and self.saving.keep_side and len(sides) > 1:
            self.add_error("keep_side", "These files are not all given the same leg. Untick this.")
        if self.saving and not self.saving.name:
            self.add_error("name", "Name the profile, or untick the boxes to save none.")

    @property
    def saving(self) -> SaveAs | None:
        data = self.cleaned_data
        wanted = data.get("remember") or (data.get("keep_side") and "side" not in self.saved)
        return SaveAs(data.get("name", ""), data.get("keep_side", False)) if wanted else None

    def answers(self, file: str) -> FileAnswers:
        said: dict[str, Any] = deepcopy(dict(self.layout.said[file]))
        said["side"] = self.side_of(file)
        if _applies(file, self.layout.asked("rate"), edited="rate_hz" in self.changed_data):
            said["rate_hz"] = self.cleaned_data["rate_hz"]
        columns, signs = said.setdefault("columns", {}), said.setdefault("signs", {})
        for form in self.columns:
            label = form.column["label"]
            if form.is_named:
                columns[label] = form.meaning
            if _applies(file, self.layout.asked("sign", label), edited="sign" in form.changed_data):
                signs.pop(label, None)
                if form.cleaned_data["sign"]:
                    signs[label] = int(form.cleaned_data["sign"])
        return cast(FileAnswers, {key: value for key, value in said.items() if value})


def _applies(file: str, questions: Sequence[Question], *, edited: bool) -> bool:
    """An answer is for the files that were asked: the others have their own, maybe the opposite."""
    return any(question["file"] == file for question in questions) if questions else edited
