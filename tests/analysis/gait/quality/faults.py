"""Ways to spoil a sound recording, and to see what is said about it."""

from dataclasses import replace

from analysis.answers import Answers
from analysis.gait import measure
from analysis.readers import Source, load_trials
from analysis.simulator import simulate


def simulated(pattern="healthy", duration_s=25, **options):
    return simulate(pattern, duration_s=duration_s, **options).to_trial()


def recorded(data, pattern, **answers):
    sources = [Source(path, path.name) for path in sorted(data.glob(pattern))]
    (trial,) = load_trials(sources, Answers(everywhere=answers))
    return trial


def changed(trial, channel, change):
    signal = trial.signals[channel]
    spoilt = replace(signal, values=change(signal.values))
    return replace(trial, signals={**trial.signals, channel: spoilt})


def swapped(trial, one, another):
    pair = {one: trial.signals[another], another: trial.signals[one]}
    return replace(trial, signals={**trial.signals, **pair})


def warnings(*trials):
    """The messages by code."""
    found = {}
    for notice in measure(trials).notices:
        found[notice.code] = f"{found.get(notice.code, '')} {notice.message}".strip()
    return found
