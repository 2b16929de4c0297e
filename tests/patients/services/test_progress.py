from itertools import combinations

import pytest

from analysis.follow_up.comparability import mismatches
from patients.models import Progress
from patients.reports.follow_up import comparison
from patients.services import filing, sessions
from patients.services.errors import StaleEdit
from patients.services.follow_up import detectable, visits, worklist
from tests.patients.courses import SWITCHES, ago, visit, with_reference
from tests.patients.records import make_patient, make_user, work


def stored():
    """Each session's previous one, and the verdict."""
    least = detectable.least_score()
    return {each.session: (each.previous, each.verdict(least)) for each in Progress.objects.all()}


def worsened():
    return list(worklist.QUEUES["worsened"].sessions())


def test_a_session_added_out_of_order_takes_its_place(patient):
    first, last = visit(patient, 60, 0.5), visit(patient, 1, 0.9)
    assert stored() == {last: (first, "worse")}
    assert worsened() == [last]
    middle = visit(patient, 30, 0.9, seed=1)
    assert stored() == {middle: (first, "worse"), last: (middle, "unchanged")}
    assert worsened() == []


def test_a_new_date_or_condition_changes_what_is_compared(patient):
    user = make_user("clinician")
    mild, severe = visit(patient, 60, 0.3, condition="Shoes"), visit(patient, 9, 0.9)
    assert stored() == {}
    sessions.edit(severe, by=user, version=1, condition=" SHOES")
    assert stored() == {severe: (mild, "worse")}
    sessions.edit(mild, by=user, version=1, date=ago(2))
    assert stored() == {mild: (severe, "better")}


def test_a_withdrawn_or_moved_session_is_passed_over(patient):
    user, other = make_user("clinician"), make_patient()
    first, wrong, last = visit(patient, 60, 0.9), visit(patient, 30, 0.3), visit(patient, 1, 0.9)
    theirs = visit(other, 90, 0.9)
    filing.withdraw(wrong, by=user, reason="Wrong patient")
    assert stored() == {last: (first, "unchanged")}
    filing.restore(wrong, by=user)
    assert stored() == {wrong: (first, "better"), last: (wrong, "worse")}
    filing.move(wrong, by=user, to=other)
    assert stored() == {last: (first, "unchanged")}
    work(wrong)
    assert stored() == {last: (first, "unchanged"), wrong: (theirs, "better")}


def test_another_reference_parts_sessions_until_both_have_it(patient):
    shuffling = {"pattern": "shuffling", "signals": SWITCHES}
    first = visit(patient, 60, 0.2, **shuffling)
    last = with_reference(visit(patient, 1, 0.9, **shuffling), "insoles-older-adults")
    assert stored() == {}
    with_reference(first, "insoles-older-adults")
    assert stored() == {last: (first, "worse")}


def test_a_complete_score_looks_past_a_partial_one(patient):
    first = visit(patient, 60, 0.3)
    partial = visit(patient, 30, 0.9, signals=SWITCHES)
    last = visit(patient, 1, 0.3, seed=1)
    found = {each.session: (each.previous, each.complete) for each in Progress.objects.all()}
    assert found == {partial: (first, False), last: (first, True)}


def test_too_few_cycles_give_no_verdict_and_hide_none(patient):
    first, short = visit(patient, 60, 0.1), visit(patient, 1, 1.0, duration_s=7)
    assert short.current.score > first.current.score + 0.3
    assert stored() == {short: (first, "unknown")}
    assert worsened() == []
    worse = visit(patient, 0, 0.9)
    visit(patient, -1, 0.9, duration_s=7)
    assert stored()[worse] == (first, "worse")
    assert worsened() == [worse]


def test_a_worsening_is_listed_while_recent_even_after_a_second_walk_that_day(patient):
    visit(patient, 400, 0.1)
    visit(patient, worklist.RECENT_DAYS + 1, 0.5)
    assert worsened() == []
    worse = visit(patient, 1, 0.9)
    visit(patient, 1, 0.9, seed=1)
    assert worsened() == [worse]


def test_the_labs_detectable_change_applies_to_past_visits_at_once(patient):
    user = make_user("clinician")
    first, last = visit(patient, 60, 0.5), visit(patient, 1, 0.9)
    rise = Progress.objects.get().rise
    for version, (size, verdict) in enumerate([(rise + 0.01, "unchanged"), (rise, "worse")], 1):
        detectable.edit(by=user, version=version, sizes={"score": size})
        assert stored() == {last: (first, verdict)}
        assert comparison.latest(last).change["verdict"] == verdict
        assert worsened() == [last] * (verdict == "worse")
    with pytest.raises(StaleEdit):
        detectable.edit(by=user, version=2, sizes={})


def test_digests_agree_with_the_comparison_of_whole_analyses(patient):
    visit(patient, 70, 0.3)
    visit(patient, 60, 0.9, signals=SWITCHES)
    visit(patient, 50, 0.9, signals=("vgrf", "knee"))
    with_reference(visit(patient, 40, 0.6), "mocap-adults")
    visit(patient, 30, 0.9, sides=("left",))
    visit(patient, 20, 0.9, duration_s=7)
    visit(patient, 10, 0.1)
    joined = []
    for old, new in combinations(visits.load(patient.id), 2):
        whole = comparison.compare(old.session, new.session)
        joined.append(new.joins(old))
        assert joined[-1] == (not any(m["system"] for m in mismatches(whole.before, whole.after)))
    assert set(joined) == {True, False}
    assert Progress.objects.count() == 6
    for each in Progress.objects.all():
        change = comparison.latest(each.session).change
        assert (each.verdict(0.01), each.complete) == (change["verdict"], change["complete"])
