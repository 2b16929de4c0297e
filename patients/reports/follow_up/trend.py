"""A patient's scores and parameters over time, from the analyses' digests."""

import datetime
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle

from analysis.channels import SIDES, Side
from analysis.follow_up import digest
from analysis.follow_up.comparability import same_equipment
from analysis.methods.gis.result import VERTICES
from analysis.parameters import PARAMETERS, SYSTEMS, System
from analysis.result import Interval
from patients.figures import Axis, Figure, Span, course
from patients.figures.course import Event, Reading, Track
from patients.models import Intervention, Session
from patients.services.follow_up import visits
from patients.services.follow_up.visits import PARTS, Visit

#: An older intervention would squeeze the visits into a corner.
LOOK_BACK = datetime.timedelta(days=365)
SCORE_AXIS = Axis("Score", range=(-0.04, 1.12), ticks={n / 4: f"{n / 4:.2f}" for n in range(5)})
_COLOURS = ("ink", "accent", "warning", "severe", "muted")


def up_to(until: Session) -> "Trend | None":
    """Up to a session, whose `current` is drawn as given. None for a lone visit."""
    found = visits.load(until.patient_id)
    earlier = [visit for visit in found if visits.order(visit.session) < visits.order(until)]
    shown = [*earlier, *visits.of([until])]
    interventions = list(until.patient.interventions.filter(date__lte=until.date))
    return Trend(shown, interventions) if len(shown) > 1 else None


@dataclass(frozen=True)
class Trend:
    visits: Sequence[Visit]
    interventions: Sequence[Intervention]

    NO_VERDICT = (
        "No verdict: no earlier visit had the same condition and was measured and scored alike."
    )
    JOINING = (
        "Lines join only visits with the same condition, signals, equipment, reference and rules. "
        "Hollow points are partial scores."
    )

    @property
    def last_day(self) -> list[Visit]:
        """The newest first. One walk of that day must not hide another."""
        return [v for v in self.visits[::-1] if v.session.date == self.visits[-1].session.date]

    @property
    def broken(self) -> bool:
        return len(visits.series(self.visits)) > 1

    def total(self) -> Figure | None:
        return course.figure(
            "Gait Impairment Score over time",
            SCORE_AXIS,
            list(self._score_tracks()),
            band=self._healthy(),
            events=self._events(),
            decimals=2,
        )

    def parts(self) -> list[Figure]:
        """Each leg's score, and then each system's."""
        figures = (
            course.figure(
                SYSTEMS[system] if system else "Each leg",
                SCORE_AXIS,
                [track for side in SIDES for track in self._score_tracks(side, system)],
                band=self._healthy(system),
                events=[Event(event.date, "") for event in self._events()],
                decimals=2,
                height_px=260,
            )
            for system in (None, *SYSTEMS)
        )
        return [figure for figure in figures if figure]

    def measuring(self, name: str, sides: Iterable[Side] = SIDES) -> list[Visit]:
        return [
            visit
            for visit in self.visits
            if any(visit.parameter(side, name)[0] is not None for side in sides)
        ]

    def parameter(self, name: str, normal: Sequence[float | None]) -> Figure | None:
        """`normal` is the trapezoid of the newest visit that measured it."""
        tracks = [track for side in SIDES for track in self._parameter_tracks(name, side)]
        values = [reading.value for track in tracks for reading in track.readings]
        _, low, high, _ = normal
        low = min(0, *values) if low is None else low
        high = max(low, *values) if high is None else high
        return course.figure(
            PARAMETERS[name].label,
            Axis(unit=PARAMETERS[name].unit.replace("°", "degrees")),
            tracks,
            band=Span("y", low, high, name=f"Typical of healthy people{self._as_newest()}"),
            events=self._events(),
            decimals=1,
            height_px=340,
        )

    def _score_tracks(
        self, side: Side | None = None, system: System | None = None
    ) -> Iterator[Track]:
        def figure(visit: Visit) -> digest.Figure:
            if side is None:
                return visit.digest
            leg = visit.digest["legs"][side]
            return leg["systems"][system] if system else leg

        parts = [part for part in PARTS if side in (None, part[0]) and system in (None, part[1])]
        scored = [visit for visit in self.visits if figure(visit)["score"] is not None]
        return _tracks(
            visits.series(scored, partial(Visit.joins, parts=parts)),
            side,
            read=lambda visit: (figure(visit)["score"], figure(visit)["interval"]),
            whole=lambda visit: figure(visit)["complete"],
        )

    def _parameter_tracks(self, name: str, side: Side) -> Iterator[Track]:
        def joins(one: Visit, other: Visit) -> bool:
            part = side, PARAMETERS[name].system
            # Any equipment counts the same strides in a minute.
            measured = name == "cadence" or same_equipment(one.footing(part), other.footing(part))
            return measured and one.condition == other.condition

        series = visits.series(self.measuring(name, [side]), joins)
        return _tracks(series, side, read=lambda visit: visit.parameter(side, name))

    def _healthy(self, system: System | None = None) -> Span:
        scored = [
            v for v in self.visits if not system or any(v.footing((s, system)) for s in SIDES)
        ]
        limit = scored[-1].digest["healthy"].get(system or "total") if scored else None
        if limit is None:
            return Span("y", 0, VERTICES[1] / 2, name="No impairment")
        return Span("y", 0, limit, name=f"95% of healthy{self._as_newest()}")

    def _as_newest(self) -> str:
        bands = {str((v.digest["references"], v.digest["healthy"])) for v in self.visits}
        return " (newest visit)" if len(bands) > 1 else ""

    def _events(self) -> list[Event]:
        start = self.visits[0].session.date - LOOK_BACK if self.visits else datetime.date.max
        return [Event(i.date, i.get_kind_display()) for i in self.interventions if i.date >= start]


def _tracks(
    series: Sequence[Sequence[Visit]],
    side: Side | None,
    *,
    read: Callable[[Visit], tuple[float | None, Interval]],
    whole: Callable[[Visit], bool] = lambda _: True,
) -> Iterator[Track]:
    conditions = {group[0].condition for group in series}
    named: Counter[str] = Counter()
    for group, colour in zip(series, cycle(_COLOURS)):
        words = [(side or "total").capitalize()]
        words += [group[-1].session.condition or "no condition given"] * (len(conditions) > 1)
        words += ["partial"] * (not whole(group[0]))
        name = ", ".join(words)
        named[name] += 1
        if named[name] > 1:
            name = f"{name}, set-up {named[name]}"
        apart = group is not series[0]
        yield Track(
            name,
            [
                Reading(v.session.date, value, ends, v.url)
                for v in group
                for value, ends in [read(v)]
                if value is not None
            ],
            colour=side or colour,
            partial=not whole(group[0]),
            apart=apart,
            # A leg's tracks share its colour, so a legend could not tell them apart.
            key="" if side and apart else name,
        )
