import hashlib
import re

import pytest

from analysis.parameters import PARAMETERS
from patients.models import Action, AuditEntry, ReviewStatus, Session
from patients.services import sessions
from tests.patients.pages import address, columns, words
from tests.patients.records import analysed, make_patient, upload, walk_csv, work


def every_page(session):
    yield address(session)
    yield address(session, "report-provenance")
    for side, leg in session.current.outcome.result["gis"]["legs"].items():
        yield address(session, "report-leg", side)
        for system, part in leg["systems"].items():
            yield address(session, "report-system", side, system)
            for rule in (part["rules"][0], part["rules"][-1]):
                yield address(session, "report-rule", side, system, rule["id"])
    for name, parameter in PARAMETERS.items():
        yield address(session, "report-parameter", "right", parameter.system, name)


@pytest.mark.parametrize(
    ("names", "kept", "said"),
    [
        pytest.param(["c3d/HC039A17.c3d"], (), "Too few cycles", id="one cycle"),
        pytest.param(["c3d/WBDS42walkT03.c3d"], (), "needs each leg's knee", id="no angles"),
        pytest.param(["insoles/GaCo01_01.txt"], (), "within the range of 37", id="insoles"),
        pytest.param(["curves/TF01.csv"], (), "two recorded strides", id="normalised"),
        pytest.param(["tables/treadmill.csv"], ["right_knee"], "0 left", id="one knee"),
        pytest.param(["tables/treadmill.csv"], ["left_knee", "right_knee"], "Partial", id="angles"),
        pytest.param(["insoles/GaCo01_01.txt"], ["left_vgrf", "right_vgrf"], "Partial", id="force"),
        pytest.param(
            ["emg/raw_right_leg.csv", "emg/raw_right_leg_events.csv"], (), "2 of 36", id="EMG"
        ),
        pytest.param(["emg/envelopes/ID0012.csv"], (), "No score", id="nothing to score"),
    ],
)
def test_every_page_shows_for_each_kind_of_recording(therapist, patient, data, names, kept, said):
    files = {name.split("/")[-1]: (data / name).read_bytes() for name in names}
    if kept:
        files = {name: columns(table, *kept) for name, table in files.items()}
    session = analysed(patient, files)
    pages = [words(therapist, url) for url in every_page(session)]
    assert said in pages[0]
    assert not [page for page in pages if re.search(r"\bnan\b|None (%|°|to)|: None\b", page)]


def test_the_summary_answers_first_and_each_finding_leads_to_its_rule(therapist, session):
    result, trace = session.current.outcome.result, session.current.outcome.evidence["gis"]
    page = words(therapist, address(session))
    low, high = result["intervals"]["score"]
    assert (
        f"{result['gis']['score']:.2f} Moderate impairment 95% interval {low:.2f} to {high:.2f}"
        in page
    )
    assert trace["caveat"] in page
    assert "artial" not in page
    markup = therapist.get(address(session)).text
    assert len(trace["findings"]) == 3
    for found in trace["findings"]:
        rule = address(session, "report-rule", found["side"], found["system"], found["rule"])
        assert found["text"] in page
        assert f'href="{rule}"' in markup
        assert PARAMETERS[found["parameter"]].label in words(therapist, rule)


def test_a_system_lists_all_its_rules_by_strength(therapist, session):
    rules = session.current.outcome.result["gis"]["legs"]["left"]["systems"]["joint_kinematics"][
        "rules"
    ]
    strengths = {rule["id"]: rule["strength"] for rule in rules}
    markup = therapist.get(address(session, "report-system", "left", "joint_kinematics")).text
    listed = [strengths[found] for found in re.findall(r"/rules/([\w-]+)/", markup)]
    assert listed == sorted(strengths.values(), reverse=True)


def test_what_was_not_assessed_is_never_shown_as_zero(therapist, patient):
    session = analysed(patient, {"w.csv": walk_csv("shuffling", signals=("heel", "forefoot"))})
    system = words(therapist, address(session, "report-system", "left", "joint_kinematics"))
    rule = words(therapist, address(session, "report-rule", "left", "joint_kinematics", "JK-107"))
    assert "rules could not be assessed" in system
    assert "Not assessed. The left leg lacks: Peak knee flexion in swing (K5)." in rule
    for page in (system, rule):
        assert "did not fire" not in page
        assert not re.search(r"\b0\.00?\b", page.split("Knee kinematics", 1)[1])


def test_a_serious_warning_stands_above_every_level(therapist, patient):
    swapped = walk_csv("healthy").replace(b"_heel", b"_?").replace(b"_forefoot", b"_heel")
    session = analysed(patient, {"w.csv": swapped.replace(b"_?", b"_forefoot")})
    warning = session.current.outcome.result["warnings"][0]
    assert warning["serious"]
    for url in (address(session), address(session, "report-leg", "left")):
        page = words(therapist, url)
        assert page.index(warning["message"]) < page.index("95% interval")


def test_provenance_names_what_made_it_and_text_stays_text(therapist, patient):
    session = analysed(patient, {"<i>walk.csv": walk_csv()}, condition="<b>cane</b>")
    page = words(therapist, address(session, "report-provenance"))
    assert hashlib.sha256(walk_csv()).hexdigest() in page
    assert session.recordings.get().name in page
    assert "<b>cane</b>" in page
    assert "Left knee flexionleft_knee" in page
    assert all(version in page for version in session.current.outcome.result["rules"].values())


def test_a_report_says_when_it_is_not_the_last_word(therapist, session):
    first = address(session)
    assert 'class="notice' not in therapist.get(first).text
    sessions.reanalyse(session, by=None)
    assert "A newer analysis is under way" in words(therapist, first)
    work(session)
    assert "This is an earlier analysis" in words(therapist, first)
    assert "earlier analysis" not in words(therapist, address(session))
    Session.objects.update(review_status=ReviewStatus.ENTERED_IN_ERROR)
    assert "Do not use this session's results" in words(therapist, address(session))


def test_a_file_under_other_patients_is_pointed_out_once(therapist, session):
    upload(make_patient())
    upload(make_patient())
    assert words(therapist, address(session)).count("Check the patient") == 1


@pytest.mark.parametrize(
    "route",
    [
        ("report-leg", "middle"),
        ("report-system", "left", "arms"),
        ("report-rule", "left", "gait_phases", "JK-101"),
        ("report-parameter", "left", "gait_phases", "k5"),
    ],
)
def test_a_level_that_does_not_exist_is_not_found(therapist, session, route):
    assert therapist.get(address(session, *route)).status_code == 404


def test_every_page_needs_a_login_and_is_audited(client, therapist, session):
    urls = list(every_page(session))
    assert {client.get(url).status_code for url in urls} == {302}
    views = AuditEntry.objects.filter(action=Action.VIEWED, patient_id=session.patient_id)
    therapist.get(urls[-1])
    assert views.count() == 1
