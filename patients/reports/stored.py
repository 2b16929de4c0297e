"""What every presenter starts from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING
from uuid import UUID

from django.urls import reverse

from analysis.channels import Side
from analysis.evidence import Evidence
from analysis.parameters import System
from analysis.result import Method, Result
from patients.models import Analysis

if TYPE_CHECKING:
    from analysis.methods.gis.result import SystemEvidence


@dataclass(frozen=True)
class Stored:
    """A finished analysis's documents. Nothing is computed again, so a report never drifts."""

    id: UUID
    result: Result
    evidence: Evidence

    @classmethod
    def of(cls, analysis: Analysis) -> Stored:
        return cls(analysis.id, analysis.outcome.result, analysis.outcome.evidence)

    def url(self, route: str, *parts: str) -> str:
        return reverse(route, args=[self.id, *parts])

    def trace(self, side: Side, system: System) -> SystemEvidence:
        return self.evidence["gis"]["legs"][side][system]

    def lacking(self, method: Method) -> list[str]:
        """Why a method could not run on a leg, or ran only in part."""
        found = self.result["unavailable"]
        return alike_once([each["message"] for each in found if each["method"] == method])


def alike_once(messages: list[str]) -> list[str]:
    """One message for two that differ only in the side."""
    pairs = {m: m.replace("the left ", "the right ") for m in messages if "the left " in m}
    shared = {message: twin for message, twin in pairs.items() if twin in messages}
    return [_of_both(m) if m in shared else m for m in messages if m not in shared.values()]


def _of_both(message: str) -> str:
    return message.replace("the left leg", "each leg").replace("the left ", "each leg's ")
