"""The seven gait phases, detected from the knee and hip curves."""

from analysis.methods.phases.detection import (
    NORMAL_ONSETS,
    Phases,
    PhasesEvidence,
    detect_phases,
    published_system,
)

__all__ = ["NORMAL_ONSETS", "Phases", "PhasesEvidence", "detect_phases", "published_system"]
