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
        return [each["message"] for each in self.result["unavailable"] if each["method"] == method]
