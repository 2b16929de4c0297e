from django.urls import path

from patients.views import filing, signing

urlpatterns = [
    path("reports/<uuid:analysis_id>/sign/", signing.sign, name="report-sign"),
    path("reports/<uuid:analysis_id>/pdf/", signing.report_pdf, name="report-pdf"),
    path("signatures/<uuid:signature_id>/pdf/", signing.signed_pdf, name="signature-pdf"),
    path("sessions/<uuid:session_id>/move/", filing.move, name="session-move"),
    path("sessions/<uuid:session_id>/withdraw/", filing.withdraw, name="session-withdraw"),
    path("sessions/<uuid:session_id>/restore/", filing.restore, name="session-restore"),
]
