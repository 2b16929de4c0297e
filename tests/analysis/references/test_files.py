import json
from dataclasses import replace

import pytest

from analysis.errors import AnalysisError
from analysis.references import build, builtin, from_json, load, to_json
from tests.analysis.references.people import cohort, control

NAME = 'Göteborg "lab" [\n1, 2\n]'


@pytest.fixture(scope="module")
def text():
    controls = [replace(c, person=f"MRN-{i}") for i, c in enumerate(cohort(age=41.37))]
    return to_json(build(controls, name=NAME))


def refusal(content):
    with pytest.raises(AnalysisError) as raised:
        from_json(content, "lab.json")
    assert raised.value.code == "bad_reference"
    assert raised.value.message.startswith("lab.json ")
    return raised.value.message


@pytest.mark.parametrize("name", builtin())
def test_a_builtin_survives_export_and_import(name):
    assert from_json(to_json(load(name))) == load(name)


def test_subgroups_survive_export_and_import():
    women = [control({"cadence": 60}, sex="female") for _ in range(30)]
    reference = build([*women, control({"cadence": 50})], name="Lab")
    assert from_json(to_json(reference)).matched("female", None).cohort.count == 30


def test_a_file_keeps_its_text_and_holds_no_identity(text):
    assert from_json(text).name == NAME
    assert "MRN" not in text
    assert json.loads(text)["cohort"] == {
        "count": 12,
        "sexes": {},
        "ages": [41, 41],
        "adults": True,
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_windows_reads_the_same(text, encoding, tmp_path):
    path = tmp_path / "lab.json"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load(path) == load(str(path)) == from_json(text)


def test_the_first_schema_stays_readable():
    reference = from_json(
        '{"format": "gaitclinic-reference", "schema": 1, "name": "Lab", "cohort": {"count": 20},'
        ' "equipment": {"contact": "switches"}, "normals": {"cadence": [43, 50, 59, 63]}}'
    )
    assert (reference.normals, reference.version) == ({"cadence": (43, 50, 59, 63)}, 1)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is not JSON"),
        (b"PK\x03\x04\xff\xfe", "is not JSON"),
        (b'{"format": "gaitclinic-reference", "sch', "cut short"),
        (b"[" * 100_000, "is not JSON"),
        (b"[1, 2]", "not a Gait Clinic reference"),
        (b'{"schema": 1, "gis": {}}', "not a Gait Clinic reference"),
        (b" " * 10_000_001, "too large"),
    ],
    ids=["empty", "zip", "cut", "deep", "list", "result", "huge"],
)
def test_a_foreign_file_is_refused(content, words):
    assert words in refusal(content)


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("schema", 2, "newer Gait Clinic"),
        ("schema", None, "which schema"),
        ("name", "", "its name"),
        ("version", 0, "$.version"),
        ("equipment.contact", "radar", "$.equipment.contact"),
        ("cohort.ages", [70, 20], "ages are out of order"),
        ("normals.cadence", [60, 50, 59, 63], "cadence is out of order"),
        ("normals.cadence", [43, 50, 59], "length 4"),
        ("normals.cadence", [43, 50, 59, float("nan")], "is not JSON"),
        ("normals.speed", [1, 2, 3, 4], "“speed” is not a gait parameter"),
        ("curves.knee.mean", [0] * 100, "length >= 101"),
        ("curves.knee.mean", [1e300] * 101, "<= 10000"),
        ("curves.knee.sd", [-1] * 101, "negative"),
        ("curves.knee.unit", "rad", "wrong unit"),
        ("curves.vgrf.mean", [0] * 101, "no peak"),
        ("curves.knee.similarity.least_similarity.a", [1], "seven phases"),
        ("curves.knee.similarity.overall", [], "similarity is out of order"),
        ("onsets", [0, 10], "seven phase onsets"),
        ("loop.area", [1], "cyclogram"),
        ("gis.total.p5", 2, "scores is out of order"),
    ],
)
def test_a_damaged_file_is_refused_with_the_fault(text, path, value, words):
    document = place = json.loads(text)
    *parents, last = path.split(".")
    for key in parents:
        place = place[key]
    place[last] = value
    assert words in refusal(json.dumps(document))


@pytest.mark.parametrize("name", ["mocap", "", ".", "a\0b"])
def test_an_unknown_name_lists_the_builtins(name):
    with pytest.raises(AnalysisError, match="Give one of rosati-2017, insoles-older-adults, mocap"):
        load(name)
