import pytest
from django.urls import reverse

from patients.models import DeviceProfile, Status
from patients.services import sessions
from tests.patients.records import analysed, upload, walk_csv, work
from tests.patients.submitting import fields, submit

LEFT = {"l0-side": "left"}


@pytest.fixture
def knees(patient, data):
    """Gives a session of real goniometer recordings, which name no leg and no rate."""
    folder = data / "goniometer"
    return lambda *names: work(upload(patient, {n: (folder / n).read_bytes() for n in names}))


def opened(client, session, **query):
    return client.get(reverse("session-channels", args=[session.id]), query)


def prefix(page, label):
    forms = page.context["form"].layouts[0].columns
    return next(form.prefix for form in forms if form.column["label"] == label)


def legs(session):
    assert work(session).latest.status == Status.DONE, session.latest.error
    return session.current.outcome.result["legs"]


def widened(table, count):
    """With more columns that nobody knows."""
    head, *rows = table.splitlines()
    head += b"".join(b",Aux %d" % number for number in range(count))
    return b"\n".join([head, *(row + b",1" * count for row in rows)])


def test_progress_leads_to_the_questions_with_plots_and_marked_guesses(therapist, knees):
    session = knees("3Amar.txt")
    page = therapist.get(session.get_absolute_url(), {"follow": 1}, follow=True)
    assert page.text.count("<polyline") >= 5
    assert "Guess" in page.text
    assert fields(page)["l0-rate_hz"] == ["1000"]
    assert "l0-side" not in fields(page)


def test_the_leg_is_never_assumed(therapist, knees):
    session = knees("3Amar.txt")
    page = submit(therapist, opened(therapist, session), {"l0-name": "Knee"})
    assert "Choose the leg of 3Amar.txt" in page.text
    assert fields(page)["l0-name"] == ["Knee"]
    assert session.analyses.count() == 1


def test_the_next_file_is_asked_its_leg_and_nothing_else(therapist, knees):
    session = knees("3Amar.txt")
    submit(therapist, opened(therapist, session), LEFT | {"l0-name": "Knee"})
    assert 25 <= legs(session)["left"]["cycles"]["used"] <= 33
    assert [q["kind"] for q in knees("3Amar.txt").latest.asked["questions"]] == ["side"]


def test_a_profiles_leg_is_told_above_the_score_and_can_be_overruled_once(therapist, knees):
    first = knees("3Amar.txt")
    submit(therapist, opened(therapist, first), LEFT | {"l0-keep_side": "on"})
    work(first)
    session = knees("3Amar.txt")
    report = therapist.get(session.current.get_absolute_url()).text
    assert report.index("supplied the side (left leg); the rate") < report.index('id="total"')
    submit(therapist, opened(therapist, session), {"l0-side": "right"})
    assert legs(session)["right"]["cycles"]["used"]
    assert DeviceProfile.objects.get().answers["side"] == "left"
    submit(therapist, opened(therapist, first), {"l0-remember": "on", "l0-rate_hz": "900"})
    assert DeviceProfile.objects.get().answers == {"side": "left", "rate_hz": 900}


def test_a_rate_that_was_left_as_the_profile_gave_it_is_still_the_profiles(therapist, knees):
    submit(therapist, opened(therapist, knees("3Amar.txt")), LEFT)
    session = knees("3Amar.txt")
    submit(therapist, opened(therapist, session), LEFT)
    assert work(session).latest.choices["files"] == {"3Amar.txt": {"side": "left"}}
    assert "supplied the rate (1000 Hz)" in therapist.get(session.current.get_absolute_url()).text


def test_a_taken_profile_name_is_refused_on_the_page(therapist, knees):
    DeviceProfile.objects.create(name="Knee", layout="other")
    page = submit(therapist, opened(therapist, knees("3Amar.txt")), LEFT | {"l0-name": "Knee"})
    assert "already the profile" in page.text


def test_twenty_files_of_one_layout_are_asked_once_with_exceptions(therapist, patient):
    def one_knee(seed):
        rows = [row.split(b",") for row in walk_csv(duration_s=6, seed=seed).splitlines()]
        knee = rows[0].index(b"left_knee")
        return b"\n".join([b"time,Ch 1", *(row[0] + b"," + row[knee] for row in rows[1:])])

    session = work(upload(patient, {f"w{seed}.csv": one_knee(seed) for seed in range(20)}))
    page = opened(therapist, session)
    assert [name for name in fields(page) if name.endswith("signal")] == ["l0-0-signal"]
    said = {"l0-0-signal": "knee", "l0-leg3": "right", "l0-name": "Bench"}
    submit(therapist, page, LEFT | said)
    # A right knee might have been recorded along with one of the left ones.
    submit(therapist, opened(therapist, work(session)), {})
    assert all(leg["cycles"]["used"] for leg in legs(session).values())
    sides = {name: said["side"] for name, said in session.latest.choices["files"].items()}
    assert [name for name, side in sides.items() if side == "right"] == ["w3.csv"]
    assert DeviceProfile.objects.get().answers == {"columns": {"Ch 1": "knee"}}


def test_a_finished_sessions_inferred_sign_can_be_overruled(therapist, knees):
    session = knees("1Amar.txt")
    submit(therapist, opened(therapist, session), LEFT | {"l0-remember": []})
    assert legs(session)["left"]["parameters"]["k5"] > 30
    page = opened(therapist, session)
    assert "its sign was reversed" in page.text
    knee = next(f for f in page.context["form"].layouts[0].columns if f["signal"].value() == "knee")
    submit(therapist, page, {f"{knee.prefix}-sign": "1"})
    assert work(session).latest.choices["files"]["1Amar.txt"] == {
        "side": "left",
        "rate_hz": 1000,
        "signs": {knee.column["label"]: 1},
    }
    assert not DeviceProfile.objects.exists()


@pytest.mark.parametrize("name", ["treadmill_events.c3d", "HC039A17.c3d"])
def test_confirming_a_finished_session_as_it_stands_changes_nothing(therapist, patient, data, name):
    session = analysed(patient, {name: (data / "c3d" / name).read_bytes()})
    before = session.current.outcome.result
    assert submit(therapist, opened(therapist, session), {}).status_code == 302
    assert work(session).current.outcome.result == before
    assert session.current.choices == {"files": {}, "trials": {}}


def test_a_failed_session_can_be_corrected(therapist, session):
    labels = walk_csv().splitlines()[0].decode().split(",")[1:]
    ignored = {"w.csv": {"columns": dict.fromkeys(labels, "ignore")}}
    sessions.reanalyse(session, by=None, changes={"files": ignored})
    assert work(session).latest.status == Status.FAILED
    assert "Check channels" in therapist.get(session.get_absolute_url()).text
    page = opened(therapist, session)
    knee = prefix(page, "right_knee")
    submit(therapist, page, {f"{knee}-signal": "knee", f"{knee}-leg": "right"})
    assert legs(session)["right"]["cycles"]["used"] > 10


def test_columns_beyond_the_page_are_found_by_name(therapist, patient):
    session = analysed(patient, {"wide.csv": widened(walk_csv(duration_s=6), 300)})
    page = opened(therapist, session)
    assert "left_knee" in page.text
    assert ">Aux 299</b>" not in page.text
    page = opened(therapist, session, find="aux 299")
    aux = prefix(page, "Aux 299")
    submit(therapist, page, {f"{aux}-signal": "emg_soleus", f"{aux}-leg": "left"})
    assert work(session).latest.choices["files"]["wide.csv"]["columns"] == {
        "Aux 299": "left_emg_soleus"
    }


def test_unnamed_analog_channels_are_not_crowded_out_by_spare_markers(therapist, patient, data):
    session = analysed(patient, {"walk.c3d": (data / "c3d/PiG_with_gaps.c3d").read_bytes()})
    page = opened(therapist, session)
    assert page.context["form"].is_cut_short
    assert ">Pin 16</b>" in page.text


def test_files_are_put_into_trials(therapist, patient, data):
    table = (data / "tables" / "treadmill.csv").read_text().splitlines()
    rows = [row.split(",") for row in table]

    def part(word, lines):
        kept = [i for i, name in enumerate(rows[0]) if i == 0 or word in name]
        return "\n".join(",".join(row[i] for i in kept) for row in rows[:lines]).encode()

    files = {"a.csv": part("knee", None), "b.csv": part("knee", 700), "c.csv": part("hip", None)}
    session = work(upload(patient, files))
    submit(therapist, opened(therapist, session), {"trial0": "one", "trial2": "one"})
    legs(session)
    trials = session.current.outcome.evidence["trials"]
    assert [trial["files"] for trial in trials] == [["a.csv", "c.csv"], ["b.csv"]]


def test_answers_on_a_stale_page_are_refused(therapist, knees):
    session = knees("3Amar.txt")
    page = opened(therapist, session)
    sessions.reanalyse(session, by=None)
    work(session)
    after = submit(therapist, page, LEFT | {"l0-name": "Knee"})
    assert "analysed again after you opened it" in therapist.get(after.url).text
    assert session.analyses.count() == 2


def test_an_unreadable_file_has_no_channels_to_check(therapist, patient):
    session = work(upload(patient, {"empty.csv": b""}))
    assert "Check channels" not in therapist.get(session.get_absolute_url()).text
    assert "no channels to check" in therapist.get(opened(therapist, session).url).text
