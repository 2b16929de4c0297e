"""One leg's strides, each a little different, and the noise-free signals that they give."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.channels import ANGLES
from analysis.simulator.patterns import GRID, SHAPE_TOE_OFF, Style
from analysis.trial import Floats

# A healthy walker's stride-to-stride standard deviations.
STRIDE_TIME_SD = 0.015
TIMING_SD_PERCENT = 0.5
ANGLE_SD_DEG = 0.9
GAIN_SD = 0.015


@dataclass(frozen=True, eq=False)
class Strides:
    """Stride i runs from `strikes_s[i]` to the next. Its other times are in % of that stride."""

    style: Style
    strikes_s: Floats
    types: NDArray[np.str_]
    heel_down: Floats
    heel_off: Floats
    forefoot_down: Floats
    toe_off: Floats
    #: By signal, a standard normal deviate at each strike.
    wobble: dict[str, Floats]

    @property
    def offs_s(self) -> Floats:
        return self.strikes_s[:-1] + np.diff(self.strikes_s) * self.toe_off / 100

    def position(self, times_s: Floats) -> Floats:
        """Time counted in strides: 3.25 is a quarter of the way through stride 3."""
        return np.interp(times_s, self.strikes_s, np.arange(len(self.strikes_s)))

    def signal(self, name: str, position: Floats) -> Floats:
        """A switch (0 or 1), an angle in degrees, force in body weights, or muscle activity."""
        stride = position.astype(np.intp)
        percent = 100 * (position - stride)
        toe_off = self.toe_off[stride]
        if name == "heel":
            return _switch(percent, self.heel_down[stride], self.heel_off[stride])
        if name == "forefoot":
            return _switch(percent, self.forefoot_down[stride], toe_off)
        stance = SHAPE_TOE_OFF * percent / toe_off
        swing = 100 - (100 - SHAPE_TOE_OFF) * (100 - percent) / (100 - toe_off)
        shape = np.interp(np.where(percent < toe_off, stance, swing), GRID, self.style.shapes[name])
        wobble = np.interp(position, np.arange(len(self.strikes_s)), self.wobble[name])
        wobble *= self.style.variability
        return shape + ANGLE_SD_DEG * wobble if name in ANGLES else shape * (1 + GAIN_SD * wobble)


def _switch(percent: Floats, down: Floats, off: Floats) -> Floats:
    return ((percent >= down) & (percent < off)).astype(np.float64)


def draw_strikes(
    style: Style, duration_s: float, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Left and right strike times that reach beyond both ends of the recording."""
    stride_s = 60 / style.cadence
    count = int(1.2 * duration_s / stride_s) + 6
    durations = stride_s * (1 + STRIDE_TIME_SD * style.variability * rng.standard_normal(count))
    left = np.cumsum(durations) - 2.8 * stride_s
    return left, (left[:-1] + left[1:]) / 2


def draw_strides(style: Style, strikes_s: Floats, rng: np.random.Generator) -> Strides:
    count = len(strikes_s) - 1
    chances = np.cumsum([style.toe_strides, style.forefoot_landings, style.flat_landings])
    types = np.array(["PS", "PFPS", "FPS", "HFPS"])[np.searchsorted(chances, rng.random(count))]
    jitter = TIMING_SD_PERCENT * style.variability * rng.standard_normal((3, count))
    foot_flat = style.foot_flat * np.exp(jitter[0] / 5)
    return Strides(
        style=style,
        strikes_s=strikes_s,
        types=types,
        heel_down=np.where(types == "PFPS", foot_flat, 0),
        heel_off=np.where(types == "PS", 0, style.heel_off + 2 * jitter[1]),
        forefoot_down=np.where(types == "HFPS", foot_flat, 0),
        toe_off=style.toe_off + jitter[2],
        wobble={name: rng.standard_normal(count + 1) for name in style.shapes},
    )
