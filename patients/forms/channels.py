"""The confirm-channels page as a whole: a form for each layout, and the files' trials."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms

from analysis.answers import IGNORE, ColumnPreview, FilePreview, Question
from patients.forms.layouts import Layout, LayoutForm
from patients.models import Analysis, DeviceProfile
from patients.services.answering import LONGEST_TRIAL_NAME

#: On one page. The rest are found by name.
MOST_COLUMNS = 150


class ChannelsForm(forms.Form):
    seen = forms.UUIDField(widget=forms.HiddenInput)

    def __init__(
        self, data: Any, *, analysis: Analysis, previews: Sequence[FilePreview], find: str
    ) -> None:
        super().__init__(data, initial={"seen": analysis.id})
        self.choices = analysis.choices
        self.names = [preview["file"] for preview in previews]
        questions = analysis.asked["questions"] if analysis.asked else []
        self.questions: list[Question] = [q for q in questions if q["file"] in self.names]
        self.layouts = [
            LayoutForm(data, prefix=f"l{place}", layout=layout)
            for place, layout in enumerate(self._layouts(previews, find.casefold()))
        ]
        self.guessed_trials = {
            q["file"]: q["guess"] for q in self.questions if q["kind"] == "trial"
        }
        self.trial_fields = self._add_trials() if len(self.names) > 1 else {}

    def _layouts(self, previews: Sequence[FilePreview], find: str) -> Iterator[Layout]:
        alike = defaultdict(list)
        for preview in previews:
            alike[preview["layout"]].append(preview)
        profiles = DeviceProfile.objects.in_bulk(alike, field_name="layout")
        said = self.choices.get("files", {})
        for key, files in alike.items():
            names = [preview["file"] for preview in files]
            questions = [q for q in self.questions if q["file"] in names and q["kind"] != "trial"]
            # The file that is drawn is one that raised a question on a column, if any did.
            doubted = {question["file"] for question in questions if question["column"]}
            files.sort(key=lambda p: (not _is_pictured(p), p["file"] not in doubted))
            most = max(10, MOST_COLUMNS // len(alike))
            yield Layout(
                previews=files,
                questions=questions,
                said={name: said.get(name, {}) for name in names},
                profile=profiles.get(key),
                shown=_shown(files[0]["columns"], questions, find, most),
            )

    def _add_trials(self) -> dict[str, forms.BoundField]:
        named = self.choices.get("trials", {}) | self.guessed_trials
        for place, name in enumerate(self.names):
            self.fields[f"trial{place}"] = forms.CharField(
                label=name,
                initial=named.get(name),
                max_length=LONGEST_TRIAL_NAME,
                required=name in self.guessed_trials,
                error_messages={"required": "Name this file's trial."},
            )
        return {name: self[f"trial{place}"] for place, name in enumerate(self.names)}

    def clean(self) -> None:
        if [layout for layout in self.layouts if not layout.is_valid()]:
            raise forms.ValidationError("Nothing was saved. Mend what is marked below.")
        columns = [column for layout in self.layouts for column in layout.columns]
        if any(column.asked for column in columns) and all(c.meaning == IGNORE for c in columns):
            raise forms.ValidationError("No column is used. Say what at least one of them holds.")

    @property
    def is_cut_short(self) -> bool:
        return any(len(f.columns) < len(f.layout.previews[0]["columns"]) for f in self.layouts)

    @property
    def marked(self) -> list[forms.BoundField]:
        """The fields at fault in the forms within this one."""
        inner = [form for layout in self.layouts for form in (layout, *layout.columns)]
        return [form[name] for form in inner for name in form.errors] if self.is_bound else []

    def answers(self) -> dict[str, Any]:
        """As `services.answering.answer` takes them."""
        data = self.cleaned_data
        return {
            "seen": data["seen"],
            "files": {f: form.answers(f) for form in self.layouts for f in form.layout.files},
            "trials": {name: data[field.name] for name, field in self.trial_fields.items()},
            "save_as": {form.layout.files[0]: form.saving for form in self.layouts if form.saving},
        }


def _is_pictured(preview: FilePreview) -> bool:
    return any(column["values"] for column in preview["columns"])


def _shown(
    columns: Sequence[ColumnPreview], questions: Sequence[Question], find: str, most: int
) -> dict[int, ColumnPreview]:
    """All that are asked about, then those in use, then the rest as far as there is room.

    Spare markers come last: a C3D file has hundreds, ahead of the EMG that is waiting for a name.
    """
    asked = {question["column"] for question in questions}
    found = [
        (place, column)
        for place, column in enumerate(columns)
        if column["label"] in asked or find in column["label"].casefold()
    ]

    def rank(column: ColumnPreview) -> tuple[bool, bool, bool]:
        is_unused = column["meaning"] in (None, IGNORE)
        return column["label"] not in asked, is_unused, is_unused and column["vector"]

    found.sort(key=lambda item: rank(item[1]))
    return dict(found[: most + len(asked)])
