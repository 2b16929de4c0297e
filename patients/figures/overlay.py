"""One leg's mean curve on two visits."""

from analysis import channels
from analysis.channels import Side
from analysis.evidence import Evidence, band
from patients.figures.gait import CYCLE, spread
from patients.figures.model import Axis, Figure, Line, Mark


def figure(
    before: Evidence, after: Evidence, side: Side, signal: str, names: tuple[str, str]
) -> Figure:
    """Over the later visit's reference band. A page shows many, so it gives one key for all."""
    old, new = (evidence["legs"][side]["curves"][signal] for evidence in (before, after))
    # The size of EMG depends on the day's electrodes, and two units cannot share an axis.
    relative = channels.is_emg(signal) or old["unit"] != new["unit"]
    old_peak, new_peak = (max(map(abs, c["mean"])) or 1 if relative else 1 for c in (old, new))
    was, now = _scaled(old["mean"], old_peak), _scaled(new["mean"], new_peak)
    marks: list[Mark] = []
    if normal := band(after, side, signal):
        mean, sd = (_scaled(values, new_peak) for values in normal)
        marks.append(spread(mean, sd, name="Healthy"))
    marks.append(Line(range(len(was)), was, name=names[0], colour="ink", dash="dot"))
    marks.append(Line(range(len(now)), now, name=names[1], colour=side))
    title = f"{channels.label(signal)}, {side}"
    unit = "share of peak" if relative else new["unit"]
    reaches = (
        f"{name}: from {min(curve):.3g} to {max(curve):.3g}."
        for name, curve in zip(names, (was, now), strict=True)
    )
    return Figure(
        title=title,
        alt=f"{title}, over the gait cycle ({unit}). {' '.join(reaches)}",
        x=CYCLE,
        y=Axis(unit=unit.replace("°", "degrees")),
        marks=marks,
        height_px=210,
        legend=False,
    )


def _scaled(values: list[float], peak: float) -> list[float]:
    return [value / peak for value in values]
