"""Whole analyses of simulated walks."""

from analysis import pipeline
from analysis.gait import measure
from analysis.readers import Source
from analysis.simulator import simulate

SCORED = ("heel", "forefoot", "knee")


def assessed(trials, review=None, **options):
    return pipeline.assess(trials, measure(trials, review), pipeline.Options(**options))


def session(pattern="healthy", *, options=None, signals=SCORED, duration_s=25, **walk):
    """A (result, evidence) pair."""
    trial = simulate(pattern, signals=signals, duration_s=duration_s, **walk).to_trial()
    return assessed([trial], **(options or {}))


def saved(folder, name="walk.csv", pattern="healthy", *, duration_s=15, **walk):
    path = folder / name
    path.write_bytes(simulate(pattern, duration_s=duration_s, **walk).to_csv())
    return Source(path, name)
