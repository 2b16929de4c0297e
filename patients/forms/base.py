"""How every form is drawn, and how a service's refusal gets onto it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import QueryDict

from patients.services.errors import Refused, StaleEdit

OVERTAKEN = (
    "Someone else changed this record while you were editing it, so nothing was saved. "
    "The form now holds their changes and yours. Check it, and save again."
)


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Any number of files. An empty one is kept, so that the analysis can say what is wrong."""

    widget = FilesInput
    default_error_messages = {"required": "Choose at least one recording."}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_empty_file=True, **kwargs)

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file) for file in data or [None]]


class EditForm(forms.Form):
    """Carries the version and the values that the editor saw. Give the stored ones as `initial`."""

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.show_hidden_initial = name != "version" and name in self.initial

    def catch_up(self) -> None:
        """Take in someone else's edit, and point out where it meets this one."""
        data = QueryDict(mutable=True)
        data.update(self.data)
        data["version"] = self.initial["version"]
        self.add_error(None, OVERTAKEN)
        for bound in (each for each in self if each.field.show_hidden_initial):
            names = (bound.html_initial_name, bound.html_name)
            seen, mine = (_as_sent(data.getlist(name)) for name in names)
            theirs = _as_sent(bound.initial)
            data.setlist(bound.html_initial_name, theirs)
            if mine == seen:
                data.setlist(bound.html_name, theirs)
            elif theirs not in (seen, mine):
                said = ", ".join(theirs)
                self.add_error(bound.name, f"They saved “{said}”. Saving puts yours in its place.")
        self.data = data


def _as_sent(value: Any) -> list[str]:
    """A field's values as text, with one kind of line break: browsers send their own."""
    values = value if isinstance(value, list) else [value]
    return sorted("\n".join(str(each).splitlines()) for each in values if each not in (None, ""))


@contextmanager
def reporting(form: forms.BaseForm) -> Iterator[None]:
    """Show a refusal on the form, which keeps what the user typed."""
    try:
        yield
    except ValidationError as error:
        # A service may name an argument that is no one field of this form.
        has_fields = set(getattr(error, "error_dict", ())) <= {*form.fields, NON_FIELD_ERRORS}
        form.add_error(None, error if has_fields else ValidationError(error.messages))
    except Refused as refusal:
        stale = isinstance(refusal, StaleEdit) and "version" in form.initial
        if stale and isinstance(form, EditForm):
            form.catch_up()
        else:
            form.add_error(None, str(refusal))
