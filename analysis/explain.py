"""A walk and its reference, in the form in which they are stored as evidence."""

from analysis.evidence import BandEvidence, CurveEvidence, CycleEvidence, ReferenceEvidence
from analysis.gait.walk import Curves, Leg
from analysis.methods.gis.normals import healthy_range
from analysis.parameters import PARAMETERS
from analysis.plain import curve, plain
from analysis.references import Band, Choice

DECIMALS = 4


def cycles(leg: Leg) -> list[CycleEvidence]:
    return [
        CycleEvidence(
            id=cycle.id,
            trial=cycle.trial,
            start_s=plain(cycle.start_s, DECIMALS),
            end_s=plain(cycle.end_s, DECIMALS),
            type=cycle.type,
            phases=plain(list(cycle.phases), 1),
            excluded=cycle.excluded,
        )
        for cycle in leg.cycles
    ]


def curves(leg: Leg, choice: Choice) -> dict[str, CurveEvidence]:
    return {name: _curve(found, choice.curves.get(name)) for name, found in leg.curves.items()}


def reference(choice: Choice) -> ReferenceEvidence:
    return ReferenceEvidence(
        parts=list(choice.parts),
        ranges={
            name: plain([*healthy_range(name, choice.normals)], DECIMALS) for name in PARAMETERS
        },
        curves={
            name: BandEvidence(mean=curve(band.mean), sd=curve(band.sd), unit=band.unit)
            for name, band in choice.curves.items()
        },
        gis=plain(dict(choice.gis), DECIMALS),
        gps=plain(dict(choice.gps), DECIMALS),
        onsets=list(choice.onsets) if choice.onsets else None,
    )


def _curve(found: Curves, band: Band | None) -> CurveEvidence:
    return CurveEvidence(
        mean=curve(found.mean),
        sd=None if found.sd is None else curve(found.sd),
        count=found.count,
        unit=found.unit,
        band_scale=None if band is None else _scale(band, found),
    )


def _scale(band: Band, found: Curves) -> float:
    """Force and muscles have a reference shape only, which is drawn up to the patient's peak."""
    return 1.0 if band.unit == "°" else float(f"{found.mean.max() / max(band.mean):.6g}")
