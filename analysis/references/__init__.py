"""What healthy walking looks like on a given kind of equipment, and which reference fits a walk."""

from analysis.references.building import LEAST_PEOPLE, build, check_controls, normals
from analysis.references.catalogue import builtin, load
from analysis.references.choice import Choice, Part, choose
from analysis.references.control import Control
from analysis.references.files import from_json, to_json
from analysis.references.model import Band, Cohort, Equipment, Reference, Spread
from analysis.references.outlying import Outlier, outliers

__all__ = [
    "LEAST_PEOPLE",
    "Band",
    "Choice",
    "Cohort",
    "Control",
    "Equipment",
    "Outlier",
    "Part",
    "Reference",
    "Spread",
    "build",
    "builtin",
    "check_controls",
    "choose",
    "from_json",
    "load",
    "normals",
    "outliers",
    "to_json",
]
