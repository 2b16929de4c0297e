"""Every clinic that a released version backed up opens whole in this one."""

import json
import re
import zipfile
from collections import Counter

import pytest
import requests

from tests.gaitclinic.clinics import Clinic
from tests.servers import output
from tests.stored_clinics import FOLDER

INSPECT = """
import json
from django.apps import apps
from django_otp.plugins.otp_totp.models import TOTPDevice
from patients.models import User
from tests.stored_clinics.answers import fingerprints
models = apps.get_models(include_auto_created=True)
print(json.dumps({
    "rows": {model._meta.label_lower: model._base_manager.count() for model in models},
    "sha256": fingerprints(),
    "totp_key": TOTPDevice.objects.get().key,
}))
"""
#: Of the pages that differ only in a rule, signal or parameter, this many are opened.
PAGES_OF_A_KIND = 3


@pytest.fixture(
    scope="module", params=sorted({"1.0.0", *(path.stem for path in FOLDER.glob("*.zip"))})
)
def version(request):
    return request.param


@pytest.fixture(scope="module")
def facts(version):
    return json.loads((FOLDER / f"{version}.json").read_text())


@pytest.fixture(scope="module")
def clinic(version, facts, set_up, tmp_path_factory):
    with Clinic(tmp_path_factory.mktemp("stored"), **set_up()) as clinic:
        output(clinic.run("restore", FOLDER / f"{version}.zip"))
        clinic.token = facts["token"]
        yield clinic.start()


def logged_in(clinic, password):
    browser = requests.Session()
    browser.get(f"{clinic.url}/login/")
    form = {"username": "clinician", "password": password}
    browser.post(
        f"{clinic.url}/login/", form | {"csrfmiddlewaretoken": browser.cookies["csrftoken"]}
    )
    return browser


def test_no_row_result_or_file_is_lost_or_changed(clinic, version, facts):
    found = json.loads(clinic.python(INSPECT))
    manifest = json.loads(zipfile.ZipFile(FOLDER / f"{version}.zip").read("manifest.json"))
    for label, table in manifest["tables"].items():
        assert found["rows"][label] >= table["rows"], label
    assert facts["sha256"].items() <= found["sha256"].items()
    assert found["totp_key"] == facts["totp_key"]


def test_the_token_finds_each_session_as_it_was_and_the_queued_one_analysed(clinic, facts):
    for session, status in facts["statuses"].items():
        assert clinic.ended(session)["status"] == status.replace("queued", "done")
    assert clinic.get("/api/v1/scores/")["results"]
    assert clinic.get("/fhir/DiagnosticReport")["entry"]


def test_every_page_that_a_link_leads_to_opens(clinic, facts):
    browser = logged_in(clinic, facts["password"])
    waiting, seen, kinds = ["/", "/patients/"], set(), Counter()
    while waiting:
        page = browser.get(clinic.url + waiting.pop())
        assert page.status_code == 200, page.url
        assert "/login/?next=" not in page.url
        for link in sorted(set(re.findall(r'href="(/[^"#?]*)', page.text)) - seen):
            seen.add(link)
            kinds[kind := tuple(link.split("/")[:4])] += 1
            if kinds[kind] <= PAGES_OF_A_KIND and not link.startswith("/samples/"):
                waiting.append(link)
    assert {f"/sessions/{session}/" for session in facts["statuses"]} <= seen
