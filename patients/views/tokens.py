"""Managing the tokens of the APIs."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.tokens import TokenForm
from patients.models import Token
from patients.services.accounts import tokens


@requires(Ability.ADMINISTER)
def index(request: UserRequest) -> HttpResponse:
    form, issued = TokenForm(request.POST or None), None
    if form.is_valid():
        with reporting(form):
            # Shown without a redirect, which would have to store the secret on the way.
            issued = tokens.issue(by=request.user, **form.cleaned_data)
            form = TokenForm()
    listed = sorted(Token.objects.select_related("user"), key=lambda t: t.state != "active")
    return render(request, "tokens/index.html", {"form": form, "issued": issued, "tokens": listed})


@requires(Ability.ADMINISTER)
def revoke(request: UserRequest, token_id: UUID) -> HttpResponse:
    token = get_object_or_404(Token, pk=token_id)
    if request.method != "POST":
        return render(request, "tokens/revoke.html", {"token": token})
    tokens.revoke(token, by=request.user)
    messages.success(request, f"The token “{token.name}” is revoked.")
    return redirect("tokens")
