"""Signing a report, and its PDFs."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from patients import pdf
from patients.access import Ability, UserRequest, requires
from patients.forms.base import reporting
from patients.forms.signing import SignForm
from patients.models import Action, Analysis, Session, Signature, Status
from patients.opening import open_report
from patients.reports.follow_up import comparison
from patients.reports.gis.answer import answer
from patients.reports.stored import Stored
from patients.services import audit, signatures, signing
from patients.views.responses import saved_as


@requires(Ability.SIGN)
def sign(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis = open_report(request, analysis_id)
    form = SignForm(request.POST or None)
    if form.is_valid():
        if "preview" in request.POST:
            content = pdf.draft(analysis, form.cleaned_data["interpretation"])
            return _download(request, content, analysis, "draft", analysis.id)
        with reporting(form):
            signing.sign(analysis, by=request.user, **form.cleaned_data)
            messages.success(request, "The report is signed.")
            return redirect(analysis)
    return _sign_page(request, analysis, form)


@requires(Ability.READ)
def report_pdf(request: UserRequest, analysis_id: UUID) -> HttpResponse:
    analysis = get_object_or_404(Analysis, pk=analysis_id, status=Status.DONE)
    if signature := signatures.in_force_on(analysis):
        return signed_pdf(request, signature.id)
    return _download(request, pdf.draft(analysis), analysis, "draft", analysis.id)


@requires(Ability.READ)
def signed_pdf(request: UserRequest, signature_id: UUID) -> HttpResponse:
    signature = get_object_or_404(Signature, pk=signature_id)
    # The file cannot say that it no longer holds, so its name does.
    holds = signatures.in_force(signature.analysis.session) == signature
    kind = "signed" if holds else "no-longer-valid"
    return _download(request, signing.signed_pdf(signature), signature.analysis, kind, signature.id)


def _sign_page(request: UserRequest, analysis: Analysis, form: SignForm) -> HttpResponse:
    """After a refusal it shows the record as it is now, around the text that was typed."""
    session = Session.objects.select_related("patient").get(pk=analysis.session_id)
    earlier, seen = signatures.of(session).first(), signing.state(session)
    if form.non_field_errors():
        form.data = request.POST.dict() | {"seen": seen}
        analysis = session.current or analysis
    form.initial = {"seen": seen, "interpretation": earlier.interpretation if earlier else ""}
    context = {
        "patient": session.patient,
        "session": session,
        "analysis": analysis,
        "answer": answer(Stored.of(analysis)),
        "comparison": comparison.latest(session),
        "earlier": earlier,
        "obstacle": signing.obstacle(analysis, session),
        "form": form,
    }
    return render(request, "signing/sign.html", context)


def _download(
    request: UserRequest, content: bytes, analysis: Analysis, kind: str, object_id: UUID
) -> HttpResponse:
    patient_id = analysis.session.patient_id
    audit.record(
        request.user, Action.EXPORTED, "report as PDF", patient_id=patient_id, object_id=object_id
    )
    name = f"gait-report-{object_id.hex[:8]}-{kind}.pdf"
    return HttpResponse(content, content_type="application/pdf", headers=saved_as(name))
