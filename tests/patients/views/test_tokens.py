from django.urls import reverse

from patients.models import Token
from tests.patients.calling import bearing

FORM = {"name": "<b>EHR</b>", "role": "integration", "days": 30}


def test_a_token_is_shown_once_and_works_until_it_is_revoked(administrator):
    made = administrator.post(reverse("tokens"), FORM)
    token, secret = made.context["issued"]
    assert secret in made.text
    assert FORM["name"] not in made.text
    assert secret not in administrator.get(reverse("tokens")).text

    revoke = reverse("token-revoke", args=[token.id])
    administrator.get(revoke)
    assert bearing(secret).get("/api/v1/scores/").status_code == 200
    assert "Revoked" in administrator.post(revoke, follow=True).text
    assert bearing(secret).get("/api/v1/scores/").status_code == 401


def test_a_refusal_is_shown_on_the_form(administrator):
    response = administrator.post(reverse("tokens"), FORM | {"days": 10**12})
    assert "from 1 to 1825 days" in response.text
    assert not Token.objects.exists()


def test_only_an_administrator_manages_tokens(clinician, reader):
    assert clinician.post(reverse("tokens"), FORM).status_code == 403
    assert clinician.post(reverse("token-revoke", args=[reader.token.id])).status_code == 403
    assert reader.get(reverse("tokens")).status_code == 302
