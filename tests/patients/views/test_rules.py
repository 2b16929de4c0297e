import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from patients.models import RuleFile
from patients.services import sessions
from patients.services.lab import lab_rules, rule_trial
from tests.patients.pages import address, words
from tests.patients.records import analysed, walk_csv, work
from tests.patients.rule_files import SWING_ONLY, WITH_DIP, WITH_GAP

KNEE = "joint_kinematics"


def load(client, content, system=KNEE, name="rules.toml"):
    file = SimpleUploadedFile(name, content)
    return client.post(reverse("rules-load", args=[system]), {"file": file})


def at(route, version):
    return reverse(route, args=[version.system, version.id])


def again(session):
    sessions.reanalyse(session, by=None)
    return work(session).current


@pytest.mark.parametrize("system", lab_rules.TITLES)
def test_anyone_reads_every_rule_and_exports_it(administrator, system):
    version = lab_rules.builtin(system)
    assert version.id in words(administrator, reverse("rules"))
    page = words(administrator, at("rules-version", version))
    assert all(rule.id in page and rule.text in page for rule in version.definition.rules)
    assert administrator.get(at("rules-fis", version)).text.startswith("[System]")


def test_only_an_administrator_changes_them_and_phase_detection_stays(clinician, administrator):
    assert load(clinician, SWING_ONLY).status_code == 403
    assert clinician.post(at("rules-review", lab_rules.builtin(KNEE))).status_code == 403
    assert load(administrator, SWING_ONLY, "phases").status_code == 404
    assert administrator.get(reverse("lab")).url == reverse("references")


@pytest.mark.parametrize("system", lab_rules.REPLACEABLE)
@pytest.mark.parametrize("kind", ["toml", "fis"])
def test_an_export_loaded_again_moves_no_stored_result(administrator, patient, system, kind):
    stored = analysed(patient, choices={"reference": "rosati-2017"}).current.outcome
    assert stored.result["gis"]["score"] > 0
    exported = administrator.get(at(f"rules-{kind}", lab_rules.builtin(system))).content
    movements = administrator.get(load(administrator, exported, system).url).context["movements"]
    assert all(dict(each.counts)["Stay the same"] and not each.largest for each in movements)
    assert movements
    assert RuleFile.objects.exists() == (kind == "fis")


def test_loaded_rules_score_only_once_in_use_and_one_can_go_back(administrator, therapist, patient):
    session = analysed(patient, {"w.csv": walk_csv("healthy")})
    first = session.current
    review = load(administrator, SWING_ONLY).url
    [[move]] = rule_trial.moves(lab_rules.versions(KNEE)[0]).values()
    assert again(session).score == first.score == move.before == 0
    administrator.post(review, {"accept": "on"})
    # Equation 1, with the phases wholly “none” and the knee wholly “severe”.
    assert again(session).score == move.after == 0.5
    assert "this lab's own" in words(therapist, address(session))
    own = at("rules-version", lab_rules.in_use(KNEE))
    assert own in therapist.get(address(session, "report-provenance")).text
    assert "Swing <b>only</b>" in words(therapist, own)
    administrator.post(at("rules-review", lab_rules.builtin(KNEE)))
    assert again(session).digest["rules"] == first.digest["rules"]
    assert "Not in use" in words(therapist, own)


def test_the_review_shows_what_was_edited_and_that_terms_are_fixed(administrator):
    ours = lab_rules.builtin(KNEE).text
    page = administrator.get(load(administrator, ours.replace("σK5", "?K5").encode()).url)
    label = 'label = "Knee variability in swing ({}K5)"'.format
    assert page.context["edits"] == [("Input sd_k5", [f"-{label('σ')}", f"+{label('?')}"])]
    assert "terms are fixed" not in page.text
    assert "terms are fixed" in words(administrator, load(administrator, SWING_ONLY).url)


def test_the_preview_names_patients_only_to_those_who_may_read(client_as, administrator, patient):
    session = analysed(patient, {"w.csv": walk_csv("healthy")})
    review = load(administrator, SWING_ONLY).url
    page = administrator.get(review).text
    assert "The largest moves" in page
    assert not any(str(fact) in page for fact in ("Testfamily", session.id, "Mar 2024"))
    assert "Testfamily" in words(client_as("administrator", "clinician"), review)


@pytest.mark.parametrize(("content", "found"), [(WITH_GAP, "Gap"), (WITH_DIP, "Not monotone")])
def test_faults_are_reported_and_must_be_accepted(administrator, content, found):
    review = load(administrator, content).url
    assert found in words(administrator, review)
    assert "Tick this" in administrator.post(review).text
    assert lab_rules.in_use(KNEE).file is None


def test_a_cyclogram_system_of_the_labs_own_is_used(administrator, session):
    text = lab_rules.builtin("cyclogram").text.replace("slope is large", "slope is small")
    review = load(administrator, text.encode(), "cyclogram").url
    assert "No rule gives a speed" in words(administrator, review)
    administrator.post(review, {"accept": "on"})
    assert again(session).outcome.provenance["cyclogram"] == RuleFile.objects.get().version


@pytest.mark.parametrize(
    ("system", "content", "cause"),
    [
        ("gait_phases", SWING_ONLY, "Load it on that page"),
        ("cyclogram", SWING_ONLY, "needs the inputs area and inclination"),
        (KNEE, SWING_ONLY.replace(b"k5 is low", b"k5 is high"), "high"),
        (KNEE, b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "rules.toml"),
    ],
)
def test_a_file_that_cannot_serve_is_refused_with_the_cause(administrator, system, content, cause):
    assert cause in load(administrator, content, system).context["form"].errors["file"][0]
    assert not RuleFile.objects.exists()
