"""Simulated walks with known truth, for the demo, sample files and tests."""

from analysis.simulator.patterns import PATTERNS
from analysis.simulator.truth import Truth
from analysis.simulator.walk import SimulatedWalk, simulate

__all__ = ["PATTERNS", "SimulatedWalk", "Truth", "simulate"]
