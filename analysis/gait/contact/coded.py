"""Foot contact from one channel whose level codes all the switches."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from analysis.channels import SIDES, Side
from analysis.errors import Notice
from analysis.gait.contact.reading import Contact
from analysis.gait.series import bridged, extent
from analysis.gait.timeline import BOUNCE_S, Timeline
from analysis.trial import Floats, Signal, Trial

#: The phase at each of a coded channel's equal steps, counted from swing.
CODINGS = {2: ("SC",), 4: ("SPHF", "SPFH", "SHFP", "SHPF"), 8: ("SPPPHFFF", "SHPFPFPF")}


def readings(trial: Trial) -> list[Contact]:
    """Every coding with the channel's number of levels, either way up."""
    channels = {
        side: bridged(signal, BOUNCE_S)
        for side in SIDES
        if (signal := trial.signals.get(f"{side}_contact"))
    }
    scaled = _scaled(channels)
    if not scaled:
        return []
    levels = _levels(np.concatenate([signal.values for signal in scaled.values()]))
    is_plain = all(
        np.allclose(_outer_levels(c.values), (0, 1), atol=0.1) for c in channels.values()
    )
    doubts = (_two_of_more_levels(trial),) if levels == 2 and not is_plain else ()
    readings = []
    for swing in ("lowest", "highest"):
        for coding in CODINGS[levels]:
            alphabet = coding if swing == "lowest" else coding[::-1]
            feet = {side: _decoded(signal, alphabet) for side, signal in scaled.items()}
            notice = Notice(
                "contact_coding",
                f"The foot-contact channel in {trial.name} was read as {levels} levels, with swing "
                f"the {swing}. From the lowest up they are {', '.join(alphabet)} (S swing, "
                f"{'C contact' if levels == 2 else 'H heel only, F flat foot, P forefoot only'}).",
            )
            readings.append(Contact("switches", feet, (notice, *doubts)))
    return readings


def _two_of_more_levels(trial: Trial) -> Notice:
    return Notice(
        "contact_two_levels",
        f"The foot-contact channel in {trial.name} shows only two levels, so heel and forefoot "
        "were not told apart. If the device does code them, only one part of the foot ever "
        "touched the floor, as in toe walking, and the score misses that.",
        serious=True,
    )


def _scaled(channels: Mapping[Side, Signal]) -> dict[Side, Signal]:
    """From 0 at the lowest level to 1 at the highest."""
    ends = {side: _outer_levels(signal.values) for side, signal in channels.items()}
    ends = {side: (low, high) for side, (low, high) in ends.items() if high > low}
    if len(ends) == 2:
        lows, highs = np.array(list(ends.values())).T
        whole = highs.max() - lows.min()
        # Feet that share an end are on one scale, though a toe walker's never reaches the other.
        if min(np.ptp(lows), np.ptp(highs)) < 0.03 * whole < 0.1 * whole < np.ptp(highs - lows):
            ends = dict.fromkeys(ends, (lows.min(), highs.max()))
    return {
        side: replace(channels[side], values=(channels[side].values - low) / (high - low))
        for side, (low, high) in ends.items()
    }


def _outer_levels(values: Floats) -> tuple[float, float]:
    """The centres of the lowest and highest levels, which noise does not move."""
    low, high = extent(values, 0.5)
    near = (high - low) / 12
    if not near:
        return low, high
    lowest, highest = values[values <= low + near], values[values >= high - near]
    return float(np.median(lowest)), float(np.median(highest))


def _levels(scaled: Floats) -> int:
    inner = scaled[(scaled > 0.1) & (scaled < 0.9)]
    if len(inner) < 0.05 * np.isfinite(scaled).sum():
        return 2
    misfit = {n: np.abs(inner - np.round(inner * (n - 1)) / (n - 1)).mean() for n in (4, 8)}
    return 4 if misfit[4] <= misfit[8] else 8


def _decoded(scaled: Signal, alphabet: str) -> Timeline:
    codes = np.round(np.clip(scaled.values, 0, 1) * (len(alphabet) - 1))
    timeline = Timeline.of_codes(replace(scaled, values=codes), alphabet).debounced()
    # On its way from one level to another the signal passes those between, which are no phases.
    lasting = timeline.durations_s > 0.008
    edges_s = np.append(timeline.edges_s[:-1][lasting], timeline.edges_s[-1])
    return Timeline.of(edges_s, timeline.letters[lasting]).debounced()
