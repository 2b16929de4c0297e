"""The public cohorts: loading their people, and making the built-in references from them."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from analysis.errors import AnalysisError
from analysis.gait import measure
from analysis.readers import Source, load_trials
from analysis.references.building import build
from analysis.references.catalogue import EMG, INSOLES, MOCAP
from analysis.references.control import Control
from analysis.references.model import Reference


@dataclass(frozen=True)
class Subject:
    path: Path
    #: Their row of `subjects.csv`: `group`, and where known `sex`, `age` and clinical scales.
    facts: Mapping[str, str]

    def measured(self) -> Control:
        """Parameters and mean curves, exactly as an upload of the file would give them."""
        walk = measure(load_trials([Source(self.path, self.path.name)]))
        age = self.facts.get("age")
        return replace(
            Control.from_walk(walk),
            sex=self.facts.get("sex") or None,
            age=float(age) if age else None,
            person=self.path.stem,
        )


@dataclass(frozen=True)
class Recipe:
    name: str
    #: Within the folder of public recordings.
    folder: str
    description: str
    credit: str
    #: Raised whenever a release changes the numbers.
    version: int = 1

    def subjects(self, data_dir: Path) -> list[Subject]:
        """Patients too. A folder without `subjects.csv` holds only controls."""
        folder = data_dir / self.folder
        if (listing := folder / "subjects.csv").is_file():
            with listing.open(encoding="utf-8-sig", newline="") as file:
                return [Subject(folder / row["file"], row) for row in csv.DictReader(file)]
        if paths := sorted(folder.glob("*.csv")):
            return [Subject(path, {"group": "control"}) for path in paths]
        message = f"{folder} holds no cohort. Give the folder that contains {self.folder}."
        raise AnalysisError("no_cohort", message)

    def controls(self, data_dir: Path) -> list[Control]:
        return [s.measured() for s in self.subjects(data_dir) if s.facts["group"] == "control"]

    def build(self, controls: Sequence[Control]) -> Reference:
        reference = build(
            controls,
            name=self.name,
            version=self.version,
            description=self.description,
            credit=self.credit,
        )
        # Each study enrolled only adults, though not every one lists their ages.
        return replace(reference, cohort=replace(reference.cohort, adults=True))


RECIPES = {
    recipe.name: recipe
    for recipe in (
        Recipe(
            INSOLES,
            "insoles",
            "Gait phases and vertical force of older adults, from pressure insoles.",
            "Derived from Hausdorff, Gait in Parkinson's Disease 1.0.0, PhysioNet, "
            "doi:10.13026/C24H3N, under the ODC Attribution Licence 1.0.",
        ),
        Recipe(
            MOCAP,
            "curves",
            "Nine joint angles of adults, one stride a leg, from motion capture.",
            "Derived from Fukuchi et al. (2018), PeerJ 6:e4640, under CC BY 4.0, "
            "as extracted by the FGDI project.",
        ),
        Recipe(
            EMG,
            "emg/envelopes",
            "Muscle activity of adults, one cycle each, re-timed so that stance ends at 63%.",
            "Derived from Santuz et al., doi:10.1016/j.isci.2019.100796, "
            "as given in the musclesyneRgies package, under the MIT licence.",
        ),
    )
}
