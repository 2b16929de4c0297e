from uuid import UUID

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from patients.api.base import Endpoint
from patients.api.queries import PatientQuery
from patients.api.records import PatientEditSerializer, PatientSerializer
from patients.api.schema import IDEMPOTENT, errors, page_of
from patients.models import Patient
from patients.opening import open_patient
from patients.services import patients, receipts


class Patients(Endpoint):
    @extend_schema("list_patients", [PatientQuery], responses=page_of(PatientSerializer))
    def get(self, request: Request) -> Response:
        """Patients, the one that changed last at the end."""
        return self.listed(PatientSerializer, Patient.objects.all(), PatientQuery, "patient list")

    @extend_schema(
        "add_patient", IDEMPOTENT, PatientSerializer, {201: PatientSerializer} | errors(422)
    )
    def post(self, request: Request) -> Response:
        """Add a patient. No two can share a medical record number."""
        fields = self.received(PatientSerializer)

        @transaction.atomic
        def add(keep: receipts.Keep) -> Patient:
            patient = patients.add(by=self.caller.user, **fields)
            keep(patient)
            return patient

        return self.created(PatientSerializer, fields, add)


class OnePatient(Endpoint):
    parser_classes = [JSONParser]

    @extend_schema("get_patient", responses=PatientSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """One patient."""
        return Response(self.shown(PatientSerializer, open_patient(self.caller, id)))

    @extend_schema(
        "edit_patient",
        request=PatientEditSerializer,
        responses={200: PatientSerializer} | errors(409),
    )
    def patch(self, request: Request, id: UUID) -> Response:
        """Change the fields that are sent."""
        patient = open_patient(self.caller, id)
        fields = {"version": patient.version} | self.received(PatientEditSerializer, partial=True)
        patient = patients.edit(patient, by=self.caller.user, **fields)
        return Response(self.shown(PatientSerializer, patient))
