"""Granular similarity at a glance: every signal by the seven phases."""

from dataclasses import dataclass

from analysis import channels
from analysis.channels import SIDES, Side
from analysis.methods.curves import PHASE_NAMES
from analysis.methods.granular import Similarity, SimilarityEvidence, State
from analysis.words import in_words
from patients import formatting
from patients.figures.heatmap import SIMILARITY, Cell, Column, Heatmap, Row
from patients.reports.methods.phase_columns import PHASE_COLUMNS, SHORT_COLUMNS
from patients.reports.stored import Stored

#: The signals that clinicians read first.
_MAIN = (
    *("vgrf", "hip", "knee", "ankle"),
    *("emg_soleus", "emg_tibialis_anterior", "emg_gastrocnemius_lateralis", "emg_vastus_lateralis"),
)
_ORDER = list(dict.fromkeys([*_MAIN, *channels.SIGNALS]))
_NAMED = 3
_TOTALS = [
    Column("Overall"),
    Column("Healthy", "at least"),
    Column("Equal parts"),
    Column("Severity index"),
]


@dataclass(frozen=True)
class Compared:
    """One signal of one leg, against the reference."""

    side: Side
    signal: str
    url: str
    result: Similarity
    evidence: SimilarityEvidence

    @property
    def label(self) -> str:
        return channels.label(self.signal)

    @property
    def marked(self) -> int:
        return len(self.evidence["unusual"])

    def phase_cells(self) -> list[Cell]:
        phases = zip(self.evidence["by_phase"], self.evidence["phase_states"], strict=True)
        return [cell(value, state, self.url) for value, state in phases]


@dataclass(frozen=True)
class Overview:
    heatmap: Heatmap | None
    sentence: str
    #: How many signals were compared, and how many of them the heatmap leaves out.
    signals: int
    left_out: int
    url: str
    lacking: list[str]


def cell(value: float, state: State, url: str = "") -> Cell:
    return SIMILARITY.cell(value, at_rest=state == "at_rest", marked=state == "unusual", url=url)


def compared(stored: Stored) -> list[Compared]:
    """By signal, and then by leg."""
    found = [
        Compared(
            side,
            signal,
            f"{stored.url('report-signal', signal)}#{side}",
            result,
            stored.evidence["legs"][side]["similarity"][signal],
        )
        for side in SIDES
        for signal, result in stored.result["legs"][side]["similarity"].items()
    ]
    return sorted(found, key=lambda each: place(each.signal))


def heatmaps(stored: Stored) -> list[Heatmap]:
    """One for each leg that has anything to compare."""
    found = compared(stored)
    return [
        Heatmap(
            title=f"{side.capitalize()} leg",
            side=side,
            corner="Signal",
            columns=PHASE_COLUMNS,
            totals=_TOTALS,
            rows=rows,
        )
        for side in SIDES
        if (rows := [_row(each) for each in found if each.side == side])
    ]


def worst(stored: Stored) -> list[Compared]:
    """The few curves with the most cells outside the controls' spread."""
    marked = [each for each in compared(stored) if each.marked]
    return sorted(marked, key=lambda each: (-each.marked, each.result["overall"]))[:_NAMED]


def sentence(stored: Stored) -> str:
    if named := [_in_brief(each) for each in worst(stored)]:
        return f"Most often outside the controls' spread: {in_words(named)}."
    judged = [each.evidence["controls"] is not None for each in compared(stored)]
    if not judged:
        return "No signal could be compared with the reference."
    if not any(judged):
        return "The reference has too few controls to say which cells are unusual."
    caveat = "" if all(judged) else ", of the signals that have enough controls to say"
    return f"No cell lies outside the controls' spread{caveat}."


def overview(stored: Stored) -> Overview:
    """Both legs of the main signals, to go beside the score. Its sentence covers them all."""
    found = compared(stored)
    signals = list(dict.fromkeys(each.signal for each in found))
    shown = [signal for signal in signals if signal in _MAIN] or signals
    rows = [
        Row(f"{each.label}, {each.side}", each.phase_cells(), url=each.url, side=each.side)
        for each in found
        if each.signal in shown
    ]
    heatmap = Heatmap(
        title="Similarity by phase", corner="Signal", columns=SHORT_COLUMNS, rows=rows
    )
    return Overview(
        heatmap=heatmap if rows else None,
        sentence=sentence(stored),
        signals=len(signals),
        left_out=len(signals) - len(shown),
        url=stored.url("report-similarity"),
        lacking=stored.lacking("similarity"),
    )


def place(signal: str) -> tuple[int, str]:
    """A key that sorts signals as clinicians read them."""
    return _ORDER.index(signal) if signal in _ORDER else len(_ORDER), signal


def _row(found: Compared) -> Row:
    controls = found.evidence["controls"]
    totals = [
        found.result["overall"],
        controls["overall"][0] if controls else None,
        found.evidence["equal_parts_similarity"],
        found.result["severity"],
    ]
    return Row(
        found.label,
        found.phase_cells(),
        url=found.url,
        totals=[formatting.score(total) for total in totals],
    )


def _in_brief(found: Compared) -> str:
    phase = PHASE_NAMES[found.evidence["unusual"][0]["phase"]]
    return f"{found.side} {found.label.lower()} (worst in {phase.lower()})"
