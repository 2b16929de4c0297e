import datetime
import re

import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from patients.models import Analysis, Rater, Session, Study
from patients.reports.lab.blinded import blinded
from patients.reports.lab.study import result
from patients.services import rating, studies
from patients.services.errors import Refused
from tests.analysis.methods.test_ranking import TABLE_III
from tests.patients.records import analysed, make_user, walk_csv


@pytest.fixture
def sessions(patient):
    """From the best walk to the worst."""
    return [analysed(patient, {"w.csv": walk_csv(severity=s)}) for s in (0.0, 0.5, 1.0)]


@pytest.fixture
def study(clinician, therapist, sessions):
    raters = [clinician.user.pk, therapist.user.pk]
    url = clinician.post(reverse("study-add"), {"name": "Spring", "raters": raters}).url
    clinician.post(url, {"sessions": [session.id for session in sessions]})
    clinician.post(url + "start/")
    return Study.objects.get()


def shown_pair(client, study):
    return client.get(reverse("study-rate", args=[study.id])).context.get("pair")


def answer(client, study):
    """Rate the next pair as the score would."""
    first, second = shown_pair(client, study)
    scores = dict(study.walks.values_list("id", "analysis__score"))
    said = {"first": first, "second": second}
    said["preference"] = 1 if scores[second] < scores[first] else -1
    return client.post(reverse("study-rate", args=[study.id]), said)


def test_a_pair_shows_nothing_that_identifies_or_scores_a_walk(therapist, study, sessions, patient):
    page = therapist.get(reverse("study-rate", args=[study.id]))
    assertContains(page, "Foot contact, left leg", count=2)
    ids = [record.id for s in sessions for record in (s, s.current, patient)]
    for secret in [patient.family_name, patient.mrn, "Mar 2024", "w.csv", "level-", *ids]:
        assertNotContains(page, str(secret))


def test_both_walks_are_drawn_on_one_scale(sessions):
    healthy, stiff = blinded(sessions[0].current.outcome, sessions[2].current.outcome).rows[0]
    assert healthy.y.range == stiff.y.range
    assert stiff.y.range[1] > 55


def test_a_rater_resumes_where_they_stopped_and_can_undo(therapist, study):
    first = shown_pair(therapist, study)
    answer(therapist, study)
    assertContains(therapist.get(reverse("studies")), "1 of 3")
    assert shown_pair(therapist, study) == shown_pair(therapist, study) != first
    therapist.post(reverse("study-undo", args=[study.id]))
    assert shown_pair(therapist, study) == first


def test_a_rater_sees_the_result_only_after_finishing_and_then_cannot_revise(clinician, study):
    for _ in range(3):
        assertNotContains(clinician.get(study.get_absolute_url()), "Testfamily")
        answer(clinician, study)
    page = clinician.get(study.get_absolute_url())
    assertContains(page, "Testfamily", count=3)
    assert re.findall(r"<b>(\S+)</b> <span class=\"hint\">p", page.text) == ["1.00"]
    assert clinician.post(reverse("study-undo", args=[study.id])).status_code == 409


def test_only_its_raters_rate_and_only_while_it_is_open(client_as, clinician, therapist, study):
    url = reverse("study-rate", args=[study.id])
    assert client_as("clinician").get(url).status_code == 404
    first, second = shown_pair(therapist, study)
    close = reverse("study-close", args=[study.id])
    assertContains(clinician.get(close), "0 of 3", count=2)
    assert shown_pair(therapist, study)
    clinician.post(close)
    late = therapist.post(url, {"first": first, "second": second, "preference": 0})
    assertContains(late, "not open for rating", status_code=409)


def test_a_walk_entered_in_error_drops_out(therapist, study, sessions):
    for _ in range(3):
        answer(therapist, study)
    Session.objects.filter(pk=sessions[1].pk).update(review_status="entered-in-error")
    assert [row.gis_rank for row in result(study).walks] == [1, 2]


def test_too_few_walks_are_refused_and_unlike_scores_are_pointed_out(clinician, session, patient):
    study = studies.create(by=clinician.user, name="Mixed", raters=[clinician.user])
    partial = analysed(patient, {"w.csv": walk_csv(signals=("heel", "forefoot"))})
    page = clinician.post(study.get_absolute_url(), {"sessions": [session.id, partial.id]})
    assertContains(page, "These scores are not all alike.")
    with pytest.raises(Refused, match="at least 3"):
        studies.start(study, by=clinician.user)


def test_the_papers_orders_give_its_agreement_and_each_rater_has_their_own_shuffle(patient):
    """Tables III and IV of Rosati et al. (2017), through stored ratings."""
    orders = {make_user("clinician"): TABLE_III[name] for name in TABLE_III if name != "gis"}
    owner = make_user("clinician")
    study = studies.create(by=owner, name="Paper", raters=orders)
    subjects = {}
    for subject in TABLE_III["gis"]:
        session = Session.objects.create(patient=patient, date=datetime.date(2024, 1, subject))
        analysis = Analysis.objects.create(session=session, status="done", score=subject / 20)
        subjects[study.walks.create(analysis=analysis).id] = subject
    studies.start(study, by=owner)

    shuffles = []
    for user, order in orders.items():
        rater = Rater.objects.get(user=user)
        shuffles.append(rating.standing(rater).remaining)
        for pair in shuffles[-1]:
            lead = order.index(subjects[pair[0]]) - order.index(subjects[pair[1]])
            preference = (1 + abs(lead) // 4) * (1 if lead > 0 else -1)
            rating.rate(rater, pair=pair, preference=preference)

    taus = [cell["tau"] for _, row in result(study).agreements for cell in row if cell]
    assert taus == pytest.approx([0.818] * 4, abs=0.001)
    assert len(shuffles[0]) == 66
    assert shuffles[0] != shuffles[1]
    assert {first < second for first, second in shuffles[0]} == {True, False}
