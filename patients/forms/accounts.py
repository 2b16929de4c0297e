"""Forms for logging in, for one's own account and for managing users."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from patients.forms.base import EditForm
from patients.models import Role, User
from patients.services.accounts import users

ROLE_CHOICES = [
    (Role.THERAPIST.value, "Therapist: patients, uploads and the review of cycles"),
    (Role.CLINICIAN.value, "Clinician: the same, and signing, references and studies"),
    (Role.ADMINISTRATOR.value, "Administrator: users, tokens, rules, audit and erasure"),
]
_VERBATIM = {"autocapitalize": "none", "autocomplete": "off", "spellcheck": "false"}


def _password(label: str, autocomplete: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=help_text)


class LoginForm(AuthenticationForm):
    error_messages = {"invalid_login": "The username or the password is wrong."}

    def clean_username(self) -> str:
        return users.plain_username(self.cleaned_data["username"])


class CodeForm(forms.Form):
    code = forms.CharField(
        max_length=20,
        help_text="The six digits that your authenticator app shows.",
        widget=forms.TextInput(
            {"autocomplete": "one-time-code", "inputmode": "numeric", "autofocus": True}
        ),
    )


class ProofForm(forms.Form):
    """Asks for the password again. A wrong one counts towards lockout, as at login."""

    password = _password("Current password", "current-password")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.POST or None)
        self.request = request

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        username = self.request.user.get_username()
        if not authenticate(self.request, username=username, password=password):
            raise ValidationError("This is not your current password.")
        return password


class NewPasswordForm(forms.Form):
    new_password1 = _password(
        "New password", "new-password", "At least 12 characters. A few unrelated words do well."
    )
    new_password2 = _password("Repeat it", "new-password")

    def owner(self) -> User:
        """Whose names the password must not resemble."""
        names = ("username", "first_name", "last_name")
        return User(**{name: self.cleaned_data.get(name, "") for name in names})

    def clean_new_password1(self) -> str:
        password: str = self.cleaned_data["new_password1"]
        if password == self.cleaned_data.get("password"):
            raise ValidationError("Choose one that is not your current password.")
        validate_password(password, self.owner())
        return password

    def clean_new_password2(self) -> None:
        if self.cleaned_data["new_password2"] != self.data.get("new_password1"):
            raise ValidationError("The two passwords differ. Type them again.")


class PasswordChangeForm(NewPasswordForm, ProofForm):
    def owner(self) -> User:
        return User.objects.get(username=self.request.user.get_username())


class NameForm(forms.Form):
    first_name = forms.CharField(label="Given name", max_length=150, required=False)
    last_name = forms.CharField(
        label="Family name", max_length=150, help_text="Reports are signed with these names."
    )


class UserForm(NameForm):
    roles = forms.MultipleChoiceField(
        choices=ROLE_CHOICES,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick at least one role."},
    )

    def clean_roles(self) -> list[str]:
        return [role for role, _ in ROLE_CHOICES if role in self.cleaned_data["roles"]]


class UserEditForm(EditForm, UserForm):
    pass


class UsernameForm(forms.Form):
    username = forms.CharField(max_length=150, widget=forms.TextInput(_VERBATIM))


class NewUserForm(UserForm, UsernameForm):
    pass


class SetUpForm(NewPasswordForm, NameForm, UsernameForm):
    code = forms.CharField(
        label="Set-up code",
        help_text="The server prints it when it starts, and so does “gaitclinic migrate”.",
        widget=forms.TextInput(_VERBATIM),
    )
    clinician = forms.BooleanField(label="I also see patients here, as a clinician", required=False)

    field_order = ["code"]

    def account(self) -> dict[str, Any]:
        data = self.cleaned_data
        roles = [Role.CLINICIAN, Role.ADMINISTRATOR] if data["clinician"] else [Role.ADMINISTRATOR]
        fields = {name: data[name] for name in ("code", "username", "first_name", "last_name")}
        return fields | {"password": data["new_password1"], "roles": roles}
