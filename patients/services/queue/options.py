"""What the pipeline is told about a session, beyond its files."""

from analysis.answers import Answers, Profile
from analysis.pipeline import Options
from patients.models import Analysis, DeviceProfile
from patients.services.lab import lab_references, lab_rules


def options_for(analysis: Analysis) -> Options:
    session = analysis.session
    key = analysis.choices.get("reference", "")
    return Options(
        answers=answers_for(analysis),
        review=analysis.choices.get("review", {}),
        reference=lab_references.named(key),
        layout_references={} if key else lab_references.by_layout(),
        rules=lab_rules.gis_in_use(),
        cyclogram=lab_rules.in_use(lab_rules.CYCLOGRAM).definition,
        sex=session.patient.sex,
        age_years=session.patient.age_on(session.date),
    )


def answers_for(analysis: Analysis) -> Answers:
    return Answers(
        files=analysis.choices.get("files", {}),
        trials=analysis.choices.get("trials", {}),
        profiles={p.layout: Profile(p.name, p.answers) for p in DeviceProfile.objects.all()},
    )
