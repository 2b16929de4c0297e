from patients.services import filing, signing
from tests.patients.records import make_patient, make_user, work


def test_a_signed_session_is_filed_again_rather_than_moved(session):
    by = make_user("clinician")
    signature = signing.sign(session.current, by=by, interpretation="Stiff knee.")
    session.refresh_from_db()
    assert signing.report_pdf(session.current) == signing.signed_pdf(signature)
    copy = work(filing.move(session, by=by, to=make_patient()))
    assert copy.current.score == session.current.score
    assert filing.restore(session, by=by).review_status == "final"
    assert work(filing.move(copy, by=by, to=make_patient())).current
