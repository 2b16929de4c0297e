"""One signal's similarity to healthy walking, by visit and phase."""

from collections.abc import Sequence

from analysis import channels
from analysis.channels import SIDES, Side
from analysis.follow_up.comparability import Documents, same_curve
from patients import formatting
from patients.figures.heatmap import SIMILARITY, Column, Heatmap, Row
from patients.models import Outcome
from patients.reports.methods.phase_columns import PHASE_COLUMNS
from patients.reports.methods.similarity import place
from patients.services.follow_up import visits
from patients.services.follow_up.visits import Visit

#: Each needs its whole evidence loaded.
MOST_VISITS = 16


class SimilarityTrend:
    def __init__(self, found: Sequence[Visit]) -> None:
        self.visits = found[-MOST_VISITS:]
        self.left_out = len(found) - len(self.visits)
        outcomes = Outcome.objects.filter(
            analysis__in=[visit.session.current_id for visit in self.visits]
        )
        self._outcomes = {outcome.pk: outcome for outcome in outcomes.defer("provenance")}

    @property
    def signals(self) -> list[str]:
        legs = (leg for v in self.visits for leg in self._stored(v)[1]["legs"].values())
        return sorted({signal for leg in legs for signal in leg["similarity"]}, key=place)

    def heatmaps(self, signal: str) -> list[Heatmap]:
        """For each leg, one for each run of visits that can be compared."""

        def joins(one: Visit, other: Visit) -> bool:
            same = same_curve(self._stored(one), self._stored(other), signal)
            return same and one.condition == other.condition

        maps = []
        for side in SIDES:
            having = [
                v for v in self.visits if signal in self._stored(v)[1]["legs"][side]["similarity"]
            ]
            series = visits.series(having, joins)
            for number, group in enumerate(series, 1):
                words = [f"{channels.label(signal)}, {side} leg", group[-1].session.condition]
                words += [f"set-up {number} of {len(series)}"] * (len(series) > 1)
                maps.append(
                    Heatmap(
                        title=" · ".join(filter(None, words)),
                        corner="Visit",
                        columns=PHASE_COLUMNS,
                        rows=[self._row(visit, side, signal) for visit in group],
                        totals=[Column("Overall")],
                        side=side,
                    )
                )
        return maps

    def _stored(self, visit: Visit) -> Documents:
        outcome = self._outcomes[visit.session.current_id]
        return outcome.result, outcome.evidence

    def _row(self, visit: Visit, side: Side, signal: str) -> Row:
        result, evidence = self._stored(visit)
        found = evidence["legs"][side]["similarity"][signal]
        return Row(
            formatting.day(visit.session.date),
            [
                SIMILARITY.cell(value, at_rest=state == "at_rest", marked=state == "unusual")
                for value, state in zip(found["by_phase"], found["phase_states"], strict=True)
            ],
            url=visit.url,
            totals=[formatting.score(result["legs"][side]["similarity"][signal]["overall"])],
        )
