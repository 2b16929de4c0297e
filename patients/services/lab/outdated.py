"""Whether a stored result was made with the rules and reference that it would get today."""

from analysis import references
from analysis.provenance import Provenance
from patients.services.lab import lab_references, lab_rules


class Today:
    """The lab's settings, read once for many results."""

    def __init__(self) -> None:
        self.rules = {system: base.version for system, base in lab_rules.gis_in_use().items()}
        self.cyclogram = lab_rules.in_use(lab_rules.CYCLOGRAM).id
        self.defaults = lab_references.by_layout()

    def would_differ(self, made: Provenance, reference_key: str) -> bool:
        was = made.get("preferred_reference")
        builtin = references.builtin()
        return (
            (made["rules"], made["cyclogram"]) != (self.rules, self.cyclogram)
            or (was and (was["name"], was["version"])) != self._preferred(made, reference_key)
            or any(
                used["name"] in builtin and used["version"] != builtin[used["name"]].version
                for used in made["references"]
            )
        )

    def choice_to_match(self, made: Provenance, other: Provenance) -> str:
        """The choice that gives a session the other's reference. Empty if it gets that anyway."""
        wanted = other.get("preferred_reference")
        if (wanted and (wanted["name"], wanted["version"])) == self._preferred(made, ""):
            return ""
        return lab_references.key_of(wanted) if wanted else lab_references.BY_EQUIPMENT

    def _preferred(self, made: Provenance, key: str) -> tuple[str, int] | None:
        defaults = [self.defaults.get(recording["layout"]) for recording in made["layouts"]]
        found = [lab_references.named(key)] if key else defaults
        return min(((each.name, each.version) for each in found if each), default=None)
