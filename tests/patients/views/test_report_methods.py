import re

import pytest

from analysis.channels import ANGLES
from patients.figures import svg
from patients.reports.methods import curves, cyclogram, granules, phases, profile, similarity
from patients.reports.stored import Stored
from tests.patients.pages import address, columns, words
from tests.patients.records import analysed, walk_csv

TABS = {"similarity": "similarity", "phases": "phases", "cyclogram": "cyclogram", "gps": "profile"}
EVERY_METHOD = set(TABS)
TREADMILL = ["tables/treadmill.csv"]


def written(value, decimals):
    return f"{value:z.{decimals}f}".replace("-", "−")


def figures(stored):
    for group in curves.groups(stored):
        yield from (curve.figure for curve in group.curves)
    for signal in {found.signal for found in similarity.compared(stored)}:
        yield from (detail.triangles for detail in granules.details(stored, signal))
    for leg in phases.legs(stored):
        yield from (leg.strips, leg.activations)
    if loops := cyclogram.loops(stored):
        yield from (loops.figure, loops.among_controls)
    if found := profile.profile(stored):
        yield found.figure


@pytest.mark.parametrize(
    ("names", "kept", "ran"),
    [
        pytest.param(["c3d/HC031A06.c3d"], (), EVERY_METHOD, id="angles, force and EMG"),
        pytest.param(TREADMILL, ["right_knee", "right_hip"], EVERY_METHOD, id="one leg"),
        pytest.param(TREADMILL, ["left_knee"], {"similarity", "gps"}, id="one knee"),
        pytest.param(["opensim/opencap_walk.mot"], (), EVERY_METHOD, id="angles only"),
        pytest.param(["curves/TF01.csv"], (), EVERY_METHOD, id="normalised"),
        pytest.param(["insoles/GaPt03_01.txt"], (), {"similarity"}, id="insoles"),
        pytest.param(
            ["insoles/GaCo01_01.txt"], ["left_vgrf", "right_vgrf"], {"similarity"}, id="force only"
        ),
        pytest.param(
            ["emg/raw_right_leg.csv", "emg/raw_right_leg_events.csv"], (), {"similarity"}, id="EMG"
        ),
    ],
)
def test_each_tab_shows_what_ran_and_names_what_is_lacking(
    therapist, patient, data, names, kept, ran
):
    files = {name.split("/")[1]: (data / name).read_bytes() for name in names}
    if kept:
        files = {"walk.csv": columns(*files.values(), *kept)}
    session = analysed(patient, files)
    result = session.current.outcome.result
    pages = {
        method: words(therapist, address(session, f"report-{tab}")) for method, tab in TABS.items()
    }
    assert {method for method, page in pages.items() if "for this walk" not in page} == ran
    pages["gait_phases"] = words(therapist, address(session, "report-curves"))
    pages["joint_kinematics"] = pages["gait_phases"]
    for lack in result["unavailable"]:
        of_both = re.sub("the (left|right) ", "each leg's ", lack["message"])
        wordings = (lack["message"], of_both.replace("leg's leg", "leg"))
        assert any(wording in pages[lack["method"]] for wording in wordings)
    for signal in {signal for leg in result["legs"].values() for signal in leg["similarity"]}:
        pages[signal] = words(therapist, address(session, "report-signal", signal))
    assert not [page for page in pages.values() if re.search(r"\b(None|nan)\b", page)]
    assert all("<svg" in svg.render(f, 640) for f in figures(Stored.of(session.current)))


def test_foot_switches_alone_give_parameters_and_no_empty_charts(therapist, patient):
    session = analysed(patient, {"w.csv": walk_csv(signals=("heel", "forefoot"))})
    for url in (address(session), address(session, "report-similarity")):
        assert "needs vertical force, a joint angle or EMG of each leg" in words(therapist, url)
    page = words(therapist, address(session, "report-curves"))
    assert "Cadence" in page
    assert "no cycles with joint angles" in page
    assert "Knee range of motion" not in page


def test_similarity_pages_print_the_stored_cells_and_states(therapist, session):
    stored = Stored.of(session.current)
    tab = words(therapist, address(session, "report-similarity"))
    page = words(therapist, address(session, "report-signal", "knee"))
    said = {"usual": "", "unusual": ", outside the controls' spread", "at_rest": ", at rest"}

    def row(values, states):
        return " ".join(f"{v:.2f}{said[state]}" for v, state in zip(values, states, strict=True))

    for side, leg in stored.result["legs"].items():
        knee, why = leg["similarity"]["knee"], stored.evidence["legs"][side]["similarity"]["knee"]
        assert why["unusual"]
        totals = knee["overall"], why["controls"]["overall"][0], why["equal_parts_similarity"]
        totals = " ".join(f"{total:.2f}" for total in (*totals, knee["severity"]))
        assert f"Knee flexion {row(why['by_phase'], why['phase_states'])} {totals}" in tab
        assert why["sentence"] in page
        for name in "amb":
            assert f"({name}) {row(knee['cells'][name], why['states'][name])}" in page
    assert "at rest" in tab


def test_phases_print_the_stored_onsets(therapist, patient, data):
    session = analysed(patient, {"TF01.csv": (data / "curves/TF01.csv").read_bytes()})
    page = words(therapist, address(session, "report-phases"))
    for leg in session.current.outcome.result["legs"].values():
        assert f"for {leg['phases']['agreement']:.0%} of the cycle" in page
        onset = leg["phases"]["onsets"][3]
        shift = f"{abs(onset - 51)} {'late' if onset > 51 else 'early'}" if onset != 51 else "0"
        assert re.search(rf"Pre-swing \(PSw\)( Out of order)? ?{onset} 51 {shift} 52", page)


def test_the_cyclogram_leads_with_its_shape_and_limits_its_estimate(therapist, session):
    stored = Stored.of(session.current)
    page = words(therapist, address(session, "report-cyclogram"))
    for side, leg in stored.result["legs"].items():
        assert f"The {side} loop encloses {leg['cyclogram']['area']:.0f} deg²" in page
        assert f"leans {written(leg['cyclogram']['inclination'], 1)}°" in page
        assert "Its area is below" in page
        terrain = stored.evidence["legs"][side]["cyclogram"]["terrain"]
        assert terrain["rules"][0]["text"] in page
        estimate = f"{terrain['speed']:.1f} km/h on a slope of {terrain['slope']:.1f}°"
        assert page.index("deg²") < page.index(terrain["limit"]) < page.index(estimate)
    assert "km/h" not in words(therapist, address(session))


def test_the_profile_prints_the_stored_scores(therapist, session):
    gps = session.current.outcome.result["gps"]
    page = words(therapist, address(session, "report-profile"))
    for label, name in (("Overall", "overall"), ("Left leg", "left"), ("Right leg", "right")):
        assert f"{label} {gps[name]:.1f}°" in page
    knee = session.current.outcome.evidence["profile"]["variables"]["left"]["knee"]
    assert f"left knee flexion ({knee:.1f}°)" in page


def test_eight_angles_give_no_gait_profile_score(therapist, patient):
    eight = [angle for angle in ANGLES if angle != "foot_progression"]
    session = analysed(patient, {"w.csv": walk_csv(signals=("heel", "forefoot", *eight))})
    page = words(therapist, address(session, "report-profile"))
    assert "Overall – Left leg – Right leg –" in page
    assert "needs each leg's foot progression" in page
    assert "GPS" not in profile.profile(Stored.of(session.current)).figure.x.categories


def test_parameters_come_with_intervals_and_asymmetry(therapist, patient):
    session = analysed(patient, {"w.csv": walk_csv("one_sided", 40)})
    result = session.current.outcome.result
    page = words(therapist, address(session, "report-curves"))
    row = page.partition("Peak knee flexion in swing (K5)")[2].partition("Knee range")[0]
    left, right = (leg["parameters"]["k5"] for leg in result["legs"].values())
    for side, value in (("left", left), ("right", right)):
        low, high = result["intervals"]["legs"][side]["parameters"]["k5"]
        assert f"{value:.1f} ({low:.1f} to {high:.1f})" in row
    assert row.count("Low") == 1
    index = 200 * (left - right) / (left + right)
    assert f"{written(left - right, 1)} {written(index, 0)}" in row
    assert f"RMS {result['asymmetry']['curves']['knee']['rms']:.1f}°" in page


def test_every_tab_carries_serious_warnings(therapist, patient):
    header, rest = walk_csv("healthy").split(b"\n", 1)
    swapped = header.replace(b"heel", b"@").replace(b"forefoot", b"heel").replace(b"@", b"forefoot")
    session = analysed(patient, {"w.csv": swapped + b"\n" + rest})
    urls = [address(session, f"report-{tab}") for tab in ("curves", *TABS.values())]
    for url in (*urls, address(session, "report-signal", "knee")):
        assert "These numbers may be wrong" in words(therapist, url)


def test_similarity_says_when_the_reference_had_other_equipment(therapist, patient, data):
    session = analysed(patient, {"w.c3d": (data / "c3d/HC031A06.c3d").read_bytes()})
    note = "Force comes from force plates here, but from pressure insoles"
    assert note in words(therapist, address(session, "report-signal", "vgrf"))
    assert note not in words(therapist, address(session, "report-profile"))


def test_a_signal_that_was_not_compared_has_no_page(therapist, session):
    assert therapist.get(address(session, "report-signal", "emg_soleus")).status_code == 404
