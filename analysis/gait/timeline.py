"""What one foot is doing at each moment, and the steps that this makes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from analysis.gait.series import Mask, runs
from analysis.trial import Floats, Signal

Letters = NDArray[np.str_]

UNKNOWN = "?"
CONTACT = "HFPC"

BOUNCE_S = 0.05
#: A foot that is back on the floor sooner than this has not swung.
SHORTEST_SWING_S = 0.15
#: A contact is a scuff if it is shorter than this, or than this share of the usual stance.
SCUFF_S = 0.15
SCUFF_SHARE = 0.35
#: Of the usual swing.
WHOLE_SWING_SHARE = 0.8
USUAL_STRIDE_S = 1.1
#: A phase that lasts longer is standing or sitting.
LONGEST_PHASE_S = 3.0


@dataclass(frozen=True, eq=False)
class Timeline:
    """Phase `letters[i]` lasts from `edges_s[i]` to `edges_s[i + 1]`; neighbours differ."""

    edges_s: Floats
    letters: Letters

    @classmethod
    def of(cls, edges_s: Sequence[float] | Floats, letters: Sequence[str] | Letters) -> "Timeline":
        """Without empty phases, and with equal neighbours joined."""
        edges = np.asarray(edges_s, dtype=np.float64)
        lasting = np.diff(edges) > 0
        starts, kept = edges[:-1][lasting], np.asarray(letters, dtype="U1")[lasting]
        new = np.ones(len(kept), dtype=bool)
        new[1:] = kept[1:] != kept[:-1]
        return cls(np.append(starts[new], edges[-1]), kept[new])

    @classmethod
    def of_codes(cls, codes: Signal, alphabet: str) -> "Timeline":
        """From samples that index `alphabet`, NaN where the phase is unknown."""
        index = np.fmin(codes.values, len(alphabet)).astype(np.int8)
        starts = np.flatnonzero(np.diff(index, prepend=np.int8(-1)))
        edges = codes.start_s + np.append(starts, len(index)) / codes.rate_hz
        return cls.of(edges, np.array(list(alphabet + UNKNOWN))[index[starts]])

    @property
    def durations_s(self) -> Floats:
        return np.diff(self.edges_s)

    def among(self, letters: str) -> Mask:
        return np.asarray((self.letters[:, None] == np.array(list(letters))).any(axis=1))

    def share(self, letters: str) -> float:
        """Of the time in which the phase is known. A long pause does not outweigh the walk."""
        durations_s = np.minimum(self.durations_s, LONGEST_PHASE_S)
        total = durations_s[self.letters != UNKNOWN].sum()
        return float(durations_s[self.among(letters)].sum() / total) if total else 0.0

    def at(self, times_s: Floats) -> Letters:
        padded: Letters = np.concatenate([[UNKNOWN], self.letters, [UNKNOWN]])
        return padded[np.searchsorted(self.edges_s, times_s, side="right")]

    def between(self, start_s: float, end_s: float) -> "Timeline":
        first, last = np.searchsorted(self.edges_s, [start_s + 1e-9, end_s - 1e-9])
        edges = np.concatenate([[start_s], self.edges_s[first:last], [end_s]])
        if 0 < first <= last < len(self.edges_s):
            return Timeline(edges, self.letters[first - 1 : last])
        return Timeline.of(edges, self.at((edges[:-1] + edges[1:]) / 2))

    def debounced(self) -> "Timeline":
        """Without phases of 50 ms or less that have one and the same phase on both sides."""
        starts: list[float] = []
        letters: list[str] = []
        for start, letter in zip(self.edges_s[:-1].tolist(), self.letters.tolist(), strict=True):
            if len(letters) > 1 and letters[-2] == letter and start - starts[-1] <= BOUNCE_S + 1e-9:
                del starts[-1], letters[-1]
            else:
                starts.append(start)
                letters.append(letter)
        return Timeline.of([*starts, self.edges_s[-1]], letters)

    def steps(self) -> "Steps":
        """The strikes and offs of real stances: a scuff is none, and a brief lift ends none."""
        stances = _joined(self.edges_s[runs(self.among(CONTACT))], BOUNCE_S)
        if len(stances):
            stances = _joined(stances[self._are_real(stances)], SHORTEST_SWING_S)
        strikes, offs = stances.T
        return Steps(strikes[self.at(strikes - 1e-6) == "S"], offs[self.at(offs + 1e-6) == "S"])

    def _are_real(self, stances: Floats) -> Mask:
        starts_s, ends_s = stances.T
        # Scuffs can be as many as stances, and standing makes a stance of any length.
        usual_s = min(float(np.percentile(ends_s - starts_s, 75)), USUAL_STRIDE_S)
        real: Mask = ends_s - starts_s > max(SCUFF_S, SCUFF_SHARE * usual_s)
        # A contact that the signal ends in has no length to go by, so its swing must be whole.
        swings_s = starts_s[1:] - ends_s[:-1]
        if real[1:].any():
            whole = swings_s > WHOLE_SWING_SHARE * np.median(swings_s[real[1:]])
            real[1:] |= whole & (self.at(ends_s[1:] + 1e-6) == UNKNOWN)
        return real


def _joined(stances: Floats, longest_lift_s: float) -> Floats:
    if not len(stances):
        return stances
    apart = stances[1:, 0] - stances[:-1, 1] > longest_lift_s + 1e-9
    return np.column_stack([stances[np.append(True, apart), 0], stances[np.append(apart, True), 1]])


@dataclass(frozen=True, eq=False)
class Steps:
    """One foot's strikes and offs, each sorted. Any of them may be missing."""

    strikes_s: Floats
    offs_s: Floats

    def __len__(self) -> int:
        return len(self.strikes_s) + len(self.offs_s)

    @property
    def stride_s(self) -> float:
        strides = np.diff(self.strikes_s)
        return float(np.median(strides)) if len(strides) else USUAL_STRIDE_S

    def stances(self) -> list[tuple[float, float]]:
        """Each strike that is followed by an off, with that off."""
        return [(a, b) for (a, down), (b, again) in pairwise(self._events()) if down and not again]

    def timeline(self) -> Timeline:
        """Contact and swing; unknown between two events of a kind."""
        events = self._events()
        if not events:
            return Timeline.of([0.0], [])
        times, down = zip(*events, strict=True)
        inner = [UNKNOWN if a == b else "C" if a else "S" for a, b in pairwise(down)]
        # No stance or swing is shorter than these, so they are known beyond the outer events.
        least_s = {"C": 0.4 * self.stride_s, "S": 0.2 * self.stride_s}
        first, last = "S" if down[0] else "C", "C" if down[-1] else "S"
        edges = [times[0] - least_s[first], *times, times[-1] + least_s[last]]
        return Timeline.of(edges, [first, *inner, last])

    def completed_by(self, other: "Steps") -> "Steps":
        """With those of the other's events that have no counterpart here."""
        reach_s = 0.4 * other.stride_s
        return Steps(
            _completed(self.strikes_s, other.strikes_s, reach_s),
            _completed(self.offs_s, other.offs_s, reach_s),
        )

    def _events(self) -> list[tuple[float, bool]]:
        strikes = [(time, True) for time in self.strikes_s.tolist()]
        return sorted(strikes + [(time, False) for time in self.offs_s.tolist()])


NO_STEPS = Steps(np.empty(0), np.empty(0))


def _completed(trusted_s: Floats, estimated_s: Floats, reach_s: float) -> Floats:
    if not len(trusted_s) or not len(estimated_s):
        return np.concatenate([trusted_s, estimated_s])
    nearest = np.searchsorted((trusted_s[:-1] + trusted_s[1:]) / 2, estimated_s)
    errors_s = estimated_s - trusted_s[nearest]
    matched = np.abs(errors_s) < reach_s
    # Each method is early or late in its own way, which would stretch a cycle that used two.
    bias_s = np.median(errors_s[matched]) if matched.any() else 0.0
    return np.sort(np.concatenate([trusted_s, estimated_s[~matched] - bias_s]))
