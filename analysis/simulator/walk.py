"""A simulated walk as sensors would record it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.channels import ANGLES, SIDES, Side, is_emg, other
from analysis.simulator.patterns import HEALTHY, PATTERNS, without_swing_flexion
from analysis.simulator.strides import Strides, draw_strides, draw_strikes
from analysis.simulator.truth import Truth, truth_of
from analysis.trial import Floats, Signal, Trial

SIGNALS = ("heel", "forefoot", *HEALTHY.shapes)
#: Long enough for two whole cycles of each leg in the slowest pattern.
SHORTEST_S = 5.0
RAW_EMG_FROM_HZ = 500.0

BODY_WEIGHT_N = 700.0
EMG_PEAK_UV = 150.0
EMG_BAND_HZ = (30.0, 180.0)
ANGLE_NOISE_DEG = 0.15
FORCE_NOISE_N = 2.0
ENVELOPE_NOISE_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class SimulatedWalk:
    #: By channel, all on one clock that starts at 0.
    signals: Mapping[str, Signal]
    truth: Mapping[Side, Truth]

    def to_csv(self) -> bytes:
        """The walk in Gait Clinic's own table format."""
        signals = list(self.signals.values())
        table = np.column_stack([signals[0].times(), *(signal.values for signal in signals)])
        row = ",".join(["%.10g"] * table.shape[1]) + "\n"
        heading = ",".join(["time", *self.signals]) + "\n"
        return (heading + (row * len(table)) % tuple(table.ravel().tolist())).encode()

    def to_trial(self) -> Trial:
        """The walk as if it had been read from a file."""
        return Trial("simulated", ("simulated.csv",), self.signals)


def simulate(
    pattern: str = "healthy",
    *,
    severity: float = 1.0,
    duration_s: float = 60.0,
    rate_hz: float = 100.0,
    seed: int = 0,
    emg: bool = False,
    signals: Collection[str] | None = None,
    sides: Collection[Side] = SIDES,
    swing_flexion_loss_deg: float = 0.0,
) -> SimulatedWalk:
    """Simulate steady walking in one of `PATTERNS`, from healthy (severity 0) to its full form (1).

    It records heel and forefoot switches, vertical force and nine angles of both legs. `emg` adds
    four muscles: raw from 500 Hz, and as envelopes below. `signals` (such as `["heel", "knee"]`)
    and `sides` choose what is recorded instead; the same seed gives the same walk regardless.
    `swing_flexion_loss_deg` lowers the peak flexion of both knees.
    """
    if signals is None:
        signals = [name for name in SIGNALS if emg or not is_emg(name)]
    _validate(pattern, severity, duration_s, signals)
    legs = _legs(pattern, severity, swing_flexion_loss_deg, duration_s, seed)
    times_s = np.arange(round(duration_s * rate_hz), dtype=np.float64) / rate_hz
    recorded = {}
    for side in sides:
        position = legs[side].position(times_s)
        for name in signals:
            rng = np.random.default_rng([seed, 1 + SIDES.index(side), SIGNALS.index(name)])
            values = _sensed(name, legs[side].signal(name, position), rate_hz, rng)
            recorded[f"{side}_{name}"] = Signal(values.round(2), rate_hz, unit=_unit(name))
    truth = {side: truth_of(legs[side], legs[other(side)], times_s[-1]) for side in SIDES}
    return SimulatedWalk(recorded, truth)


def _validate(pattern: str, severity: float, duration_s: float, signals: Collection[str]) -> None:
    if pattern not in PATTERNS:
        raise ValueError(f"Unknown pattern {pattern!r}; choose from {', '.join(PATTERNS)}.")
    if not 0 <= severity <= 1:
        raise ValueError("The severity must lie between 0 and 1.")
    if duration_s < SHORTEST_S:
        raise ValueError(f"A simulated walk lasts at least {SHORTEST_S:g} s.")
    if not signals or not set(signals) <= set(SIGNALS):
        raise ValueError(f"Choose the signals from {', '.join(SIGNALS)}.")


def _legs(
    pattern: str, severity: float, loss_deg: float, duration_s: float, seed: int
) -> dict[Side, Strides]:
    rng = np.random.default_rng(seed)
    styles = [
        without_swing_flexion(HEALTHY.towards(style, severity), loss_deg)
        for style in PATTERNS[pattern]
    ]
    strikes = draw_strikes(styles[0], duration_s, rng)
    return {
        side: draw_strides(style, strikes_s, rng)
        for side, style, strikes_s in zip(SIDES, styles, strikes, strict=True)
    }


def _sensed(name: str, true: Floats, rate_hz: float, rng: np.random.Generator) -> Floats:
    noise = rng.standard_normal(len(true))
    if name in ANGLES:
        return true + ANGLE_NOISE_DEG * noise
    if name == "vgrf":
        return BODY_WEIGHT_N * true + FORCE_NOISE_N * noise
    if is_emg(name):
        raw = rate_hz >= RAW_EMG_FROM_HZ
        carrier = _interference(noise, rate_hz) if raw else 1 + ENVELOPE_NOISE_SHARE * noise
        return EMG_PEAK_UV * true * carrier
    return true


def _interference(noise: Floats, rate_hz: float) -> Floats:
    """White noise with the spectrum of surface EMG, and a variance of 1."""
    shaped = scipy.signal.sosfilt(
        scipy.signal.butter(2, EMG_BAND_HZ, "bandpass", fs=rate_hz, output="sos"), noise
    )
    return np.asarray(shaped / shaped.std())


def _unit(name: str) -> str:
    if name in ANGLES:
        return "°"
    return "µV" if is_emg(name) else "N" if name == "vgrf" else ""
