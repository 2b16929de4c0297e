from collections.abc import Iterable, Mapping

from django.conf import settings

from patients.fhir.codes import PUBLISHED, Json
from patients.fhir.kinds import KINDS
from patients.fhir.parameters import Parameter
from patients.fhir.resources import filled


def statement(base_url: str) -> Json:
    served = [
        _resource(name, _described(kind.parameters), kind.includes) for name, kind in KINDS.items()
    ]
    served.append(_resource("CodeSystem", [{"name": "url", "type": "uri"}], ()))
    security = {"description": "Send a token in the header `Authorization: Bearer TOKEN`."}
    return {
        "resourceType": "CapabilityStatement",
        "status": "active",
        "date": PUBLISHED,
        "kind": "instance",
        "software": {"name": "Gait Clinic"},
        "implementation": {"description": settings.CLINIC_NAME, "url": base_url},
        "fhirVersion": "4.0.1",
        "format": ["json", "application/fhir+json"],
        "rest": [{"mode": "server", "security": security, "resource": served}],
    }


def _resource(name: str, parameters: list[Json], includes: Iterable[str]) -> Json:
    resource = {
        "type": name,
        "interaction": [{"code": "read"}, {"code": "search-type"}],
        "versioning": "no-version",
        "searchInclude": [f"{name}:{reference}" for reference in includes],
        "searchParam": parameters,
    }
    return filled(resource)


def _described(parameters: Mapping[str, Parameter]) -> list[Json]:
    """Without the chains, which are no parameters of their own."""
    return [
        {"name": name, "type": parameter.type, "documentation": parameter.documentation}
        for name, parameter in parameters.items()
        if "." not in name
    ]
