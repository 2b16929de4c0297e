"""One column on the confirm-channels page: what it is, of which leg, and which way up."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from analysis import channels
from analysis.answers import IGNORE, ColumnPreview, Question
from analysis.readers.labels import PELVIS, PLATE
from analysis.readers.meaning.allowed import can_mean
from patients.channel_words import DIRECTIONS, MARKERS, OTHERS, in_words, parts
from patients.figures import Axis, Figure, Line

LEGS = [("left", "Left"), ("right", "Right")]
NO_LEG = (IGNORE, PLATE, PELVIS)
_KNEE_DIRECTIONS = [("1", "Rises as the knee bends"), ("-1", "Falls as the knee bends")]
_SIGNALS = {
    "Joint angles": channels.ANGLES,
    "Foot switches and insoles": channels.CONTACTS,
    "Force": channels.FORCES | {PLATE: OTHERS[PLATE]},
    "Muscles (EMG)": channels.MUSCLES,
}
_VECTORS = {"Markers": MARKERS, "Joint angles": channels.ANGLES, "Force": channels.FORCES}


class QuickSelect(forms.Select):
    """Django renders a template for each option, which takes seconds for a hundred columns."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        def options(choices: Any) -> SafeString:
            return format_html_join("", "{}", ((option(*choice),) for choice in choices))

        def option(key: str, label: Any) -> SafeString:
            if not isinstance(label, str):
                return format_html('<optgroup label="{}">{}</optgroup>', key, options(label))
            chosen = " selected" if key == (value or "") else ""
            return format_html('<option value="{}"{}>{}</option>', key, chosen, label)

        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html(
            '<select name="{}"{}>{}</select>', name, attributes, options(self.choices)
        )


def choice(label: str, choices: Any, initial: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=choices, initial=initial, required=False, widget=QuickSelect
    )


class ColumnForm(forms.Form):
    def __init__(
        self,
        data: Any,
        *,
        prefix: str,
        column: ColumnPreview,
        asked: Mapping[str, Question],
        sign: int | None,
        sign_saved: bool,
    ) -> None:
        """`asked` holds the questions on this column, by kind. `sign` is the one in force."""
        super().__init__(data, prefix=prefix)
        self.column, self.asked = column, asked
        meaning = asked["column"]["guess"] if "column" in asked else column["meaning"]
        side, name = parts(meaning or IGNORE)
        self.fields["signal"] = choice("Holds", self._signals(name), name)
        self.fields["leg"] = choice("Leg", [("", "As the file"), *LEGS], side)
        if "sign" in asked:
            directions, initial = _KNEE_DIRECTIONS, asked["sign"]["guess"] or "1"
        else:
            directions = [] if sign_saved else [("", "Automatic")]
            directions += [(str(key), words) for key, words in DIRECTIONS.items()]
            initial = str(sign or "")
        self.fields["sign"] = choice("Direction", directions, initial)

    def _signals(self, current: str) -> list[tuple[str, Any]]:
        groups = _VECTORS if self.column["vector"] else _SIGNALS
        first = [(IGNORE, OTHERS[IGNORE])]
        if current != IGNORE and not any(current in names for names in groups.values()):
            first.append((current, in_words(current)))
        return [*first, *((title, list(names.items())) for title, names in groups.items())]

    @property
    def meaning(self) -> str:
        name, side = self.cleaned_data.get("signal") or IGNORE, self.cleaned_data.get("leg")
        return f"{side}_{name}" if side and name not in NO_LEG else name

    @property
    def needs_leg(self) -> bool:
        return self.meaning not in NO_LEG and not parts(self.meaning)[0]

    @property
    def is_named(self) -> bool:
        """Whether the person has said what it is, or only left it as it was read."""
        return "column" in self.asked or self.meaning != (self.column["meaning"] or IGNORE)

    @property
    def is_guess(self) -> bool:
        guessed = any(question["guess"] for question in self.asked.values())
        return guessed and not (self.is_bound and self.has_changed())

    @property
    def suggestion(self) -> str:
        """A guess that nobody was asked about is never preselected: it could pass unseen."""
        guess = self.column["guess"]
        return in_words(guess) if guess and not (self.asked or self.column["meaning"]) else ""

    @property
    def reach(self) -> str:
        known = [value for value in self.column["values"] if value is not None]
        if not known:
            return ""
        low, high = (f"{end:zg}".replace("-", "−") for end in (min(known), max(known)))
        return f"{low if low == high else f'{low} to {high}'} {self.column['unit']}".strip()

    @property
    def plot(self) -> Figure | None:
        values = self.column["values"]
        if not self.reach:
            return None
        return Figure(
            alt=f"A few seconds of {self.column['label']}: {self.reach}",
            x=Axis(hidden=True, range=(0, len(values))),
            y=Axis(hidden=True),
            marks=[Line(range(len(values)), values, width=1.2)],
            height_px=64,
        )

    def clean(self) -> None:
        if not self.errors and not can_mean(self.column, self.meaning):
            self.add_error("leg", "Say which foot this marker is on.")
