"""Two people edit one record, each sending back what their page held, as a browser does."""

from html.parser import HTMLParser

from tests.patients.records import upload


class Fields(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values, self.name = {}, None
        self.feed(page.text)
        self.values = {k: "\r\n".join(v.strip().splitlines()) for k, v in self.values.items()}

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if "name" in attrs and tag in ("input", "select", "textarea"):
            self.name = attrs["name"]
            self.values[self.name] = attrs.get("value", "")
        if "selected" in attrs:
            self.values[self.name] = attrs["value"]

    def handle_data(self, data):
        if self.get_starttag_text() and self.lasttag == "textarea":
            self.values[self.name] += data


def send(client, page, **typed):
    return client.post(page.request["PATH_INFO"], Fields(page).values | typed)


def test_edits_of_different_fields_are_both_kept(therapist, clinician, patient):
    url = f"/patients/{patient.id}/edit/"
    mine = therapist.get(url)
    send(clinician, clinician.get(url), birth_date="1971-01-02", sex="other")
    again = send(therapist, mine, given_name="Mine")
    patient.refresh_from_db()
    assert patient.given_name == "Testgiven"
    assert "Someone else changed" in again.text
    assert "They saved" not in again.text
    send(therapist, again)
    patient.refresh_from_db()
    assert (patient.given_name, patient.sex, patient.birth_date.year) == ("Mine", "other", 1971)


def test_a_clash_shows_theirs_and_keeps_mine(therapist, clinician, patient):
    session = upload(patient, notes="One\nTwo")
    url = f"/sessions/{session.id}/edit/"
    mine = therapist.get(url)
    send(clinician, clinician.get(url), condition="<Cane>")
    again = send(therapist, mine, condition="Shoes", notes="A long note")
    assert "They saved “&lt;Cane&gt;”" in again.text
    assert list(again.context["form"].errors) == ["__all__", "condition"]
    send(therapist, again)
    session.refresh_from_db()
    assert (session.condition, session.notes) == ("Shoes", "A long note")
