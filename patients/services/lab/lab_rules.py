"""The fuzzy systems that a lab uses: the built-in ones, or versions that it has loaded."""

from dataclasses import dataclass
from functools import cache, lru_cache

from django.core.exceptions import ValidationError

from analysis import fuzzy
from analysis.errors import AnalysisError
from analysis.methods import cyclogram, gis, phases
from analysis.parameters import SYSTEMS
from analysis.provenance import version_of
from patients.models import Action, RuleFile, RuleUse, User
from patients.services import audit
from patients.services.changes import changing

CYCLOGRAM, PHASES = "cyclogram", "phases"
TITLES: dict[str, str] = {
    **{system: f"{title} (GIS)" for system, title in SYSTEMS.items()},
    PHASES: "Phase detection",
    CYCLOGRAM: "Cyclogram",
}
REPLACEABLE = (*SYSTEMS, CYCLOGRAM)


@dataclass(frozen=True)
class Version:
    system: str
    #: In our format.
    text: str
    #: None for the built-in one.
    file: RuleFile | None = None

    @property
    def id(self) -> str:
        return self.file.version if self.file else _hash(self.text)

    @property
    def definition(self) -> fuzzy.FuzzySystem:
        return _definition(self.text)

    @property
    def rule_base(self) -> gis.RuleBase:
        """Only for a system of the GIS."""
        return _rule_base(self.text)

    @property
    def adapts(self) -> bool:
        """Whether any of its terms moves with the reference."""
        inputs = self.definition.inputs.values()
        return any(term.relative for variable in inputs for term in variable.terms.values())

    def placed(self, normals: gis.Normals) -> fuzzy.FuzzySystem:
        """With every term fixed, where these ranges put it."""
        return self.rule_base.engine(normals).system if self.system in SYSTEMS else self.definition


@cache
def builtin(system: str) -> Version:
    texts = {name: base.text for name, base in gis.builtin_rules().items()} | {
        PHASES: fuzzy.dumps(phases.published_system()),
        CYCLOGRAM: fuzzy.dumps(cyclogram.published_system()),
    }
    return Version(system, texts[system])


def versions(system: str) -> list[Version]:
    """The newest first, and the built-in one last."""
    files = RuleFile.objects.filter(system=system).select_related("created_by")
    return [*(Version(system, file.text, file) for file in files), builtin(system)]


def in_use(system: str) -> Version:
    use = RuleUse.objects.filter(system=system).select_related("file").first()
    return Version(system, use.file.text, use.file) if use and use.file else builtin(system)


def gis_in_use() -> gis.Rules:
    return {system: in_use(system).rule_base for system in SYSTEMS}


def load(system: str, content: bytes, *, by: User, file_name: str) -> Version:
    """Keep a file for review. One that says the same as a known version is that version."""
    try:
        text = _read(system, content, file_name)
    except AnalysisError as error:
        raise ValidationError({"file": error.message}) from None
    version_id = _hash(text)
    with changing():
        if known := next((each for each in versions(system) if each.id == version_id), None):
            return known
        file = RuleFile.objects.create(
            system=system, version=version_id, text=text, file_name=file_name, created_by=by
        )
        audit.record(by, Action.CREATED, "rules", object_id=f"{system}:{version_id}")
    return Version(system, text, file)


def put_in_use(version: Version, *, by: User) -> None:
    """For analyses from now on. Stored ones keep the version that made them."""
    with changing():
        if in_use(version.system).id != version.id:
            RuleUse.objects.create(system=version.system, file=version.file, created_by=by)
            audit.record(
                by, Action.CHANGED, "rules in use", object_id=f"{version.system}:{version.id}"
            )


def problems(version: Version, normals: gis.Normals) -> list[gis.Problem]:
    if version.system in SYSTEMS:
        return gis.check_rules(version.rule_base, normals)
    return [
        gis.Problem(kind="gap", message=message, example={})
        for message in cyclogram.gaps(version.definition)
    ]


def is_faulty(version: Version, found: list[gis.Problem]) -> bool:
    """Whether its problems must be accepted before it is used. An unused input is no fault."""
    return version.file is not None and any(each["kind"] != "unused" for each in found)


def _read(system: str, content: bytes, name: str) -> str:
    if system == CYCLOGRAM:
        return fuzzy.dumps(cyclogram.read_system(content, name))
    rule_base = gis.load_rules(content, name)
    if rule_base.system != system:
        title = TITLES[rule_base.system]
        raise fuzzy.RulesError(f"{name} holds rules for “{title}”. Load it on that page.")
    return rule_base.text


@lru_cache(maxsize=32)
def _definition(text: str) -> fuzzy.FuzzySystem:
    return fuzzy.loads(text, "The stored rules")


@lru_cache(maxsize=32)
def _rule_base(text: str) -> gis.RuleBase:
    return gis.RuleBase.parse(text, "The stored rules")


@lru_cache(maxsize=32)
def _hash(text: str) -> str:
    return version_of(_definition(text))
