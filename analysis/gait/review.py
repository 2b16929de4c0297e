"""A person's corrections to the choice of cycles, which hold only for the cycles they saw."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace

from analysis.errors import Notice
from analysis.gait.walk import Cycle, Review, Stamp
from analysis.trial import Trial


def reviewed(cycles: Sequence[Cycle], review: Review) -> tuple[Cycle, ...]:
    """With a person's corrections, which overrule ours."""
    excluded = set(review.get("excluded_cycles", ()))
    restored = set(review.get("restored_cycles", ()))

    def verdict(cycle: Cycle) -> str | None:
        if cycle.trial in review.get("excluded_trials", ()):
            return "Its trial was left out in review"
        if cycle.id in excluded:
            return "Left out in review"
        if cycle.id in restored:
            return None
        for stretch in review.get("excluded_stretches", ()):
            if stretch["trial"] == cycle.trial and cycle.overlaps(
                stretch["start_s"], stretch["end_s"]
            ):
                return "In a stretch that was left out in review"
        return cycle.excluded

    return tuple(replace(cycle, excluded=verdict(cycle)) for cycle in cycles)


def stamps(trials: Sequence[Trial], cycles: Iterable[Cycle]) -> list[Stamp]:
    """For each trial, what changes if any of its cycles moves or goes to the other leg."""
    hashes = [hashlib.sha256() for _ in trials]
    for cycle in cycles:
        hashes[cycle.trial].update(f"{_in_trial(cycle.id)}-{cycle.end_s:.3f};".encode())
    return [
        Stamp(files=list(trial.files), cycles=found.hexdigest()[:16])
        for trial, found in zip(trials, hashes, strict=True)
    ]


def carried_over(review: Review, now: Sequence[Stamp]) -> tuple[Review, list[Notice]]:
    """The part of a review whose trials have the same cycles still, numbered as they are now."""
    if "made_on" not in review:
        return review, []
    then = review["made_on"]
    places = {old: new for old, a in enumerate(then) for new, b in enumerate(now) if _same(a, b)}
    in_use = {file for stamp in now for file in stamp["files"]}
    lost = [then[old]["files"] for old in sorted(_trials_in(review) - places.keys())]
    notices = [
        Notice(
            "review_set_aside",
            f"The cycles of {', '.join(files)} have changed since they were reviewed, so that "
            "review was not applied. Review them again.",
            serious=True,
        )
        for files in lost
        if in_use.intersection(files)
    ]
    return _renumbered(review, places), notices


def _same(one: Stamp, other: Stamp) -> bool:
    """A file of muscles can join a trial, or leave it, without moving its cycles."""
    return one["cycles"] == other["cycles"] and not set(one["files"]).isdisjoint(other["files"])


def _trials_in(review: Review) -> set[int]:
    ids = [*review.get("excluded_cycles", ()), *review.get("restored_cycles", ())]
    stretched = (stretch["trial"] for stretch in review.get("excluded_stretches", ()))
    return {*review.get("excluded_trials", ()), *stretched, *map(_trial_of, ids)}


def _renumbered(review: Review, places: dict[int, int]) -> Review:
    def moved(ids: Iterable[str]) -> list[str]:
        return [f"{places[_trial_of(i)]}-{_in_trial(i)}" for i in ids if _trial_of(i) in places]

    return Review(
        excluded_trials=[places[t] for t in review.get("excluded_trials", ()) if t in places],
        excluded_stretches=[
            {**stretch, "trial": places[stretch["trial"]]}
            for stretch in review.get("excluded_stretches", ())
            if stretch["trial"] in places
        ],
        excluded_cycles=moved(review.get("excluded_cycles", ())),
        restored_cycles=moved(review.get("restored_cycles", ())),
    )


def _trial_of(cycle_id: str) -> int:
    return int(cycle_id.partition("-")[0])


def _in_trial(cycle_id: str) -> str:
    return cycle_id.partition("-")[2]
