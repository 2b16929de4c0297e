"""Fetching from the FHIR API. Whatever comes back is validated on the way."""

from fhir.resources.R4B import get_fhir_model_class


def fetched(response, status=200):
    assert response.status_code == status, response.content
    assert response["Content-Type"] == "application/fhir+json; charset=utf-8"
    resource = response.json()
    get_fhir_model_class(resource["resourceType"]).model_validate(resource)
    assert not list(_blanks(resource))
    return resource


def found(client, address):
    """The resources of every page."""
    resources = []
    while address:
        bundle = fetched(client.get(address))
        resources += [entry["resource"] for entry in bundle.get("entry", [])]
        address = links(bundle).get("next")
    return resources


def links(bundle):
    return {link["relation"]: link["url"] for link in bundle["link"]}


def code_of(element):
    return element["code"]["coding"][0]["code"]


def nested(value):
    yield value
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from nested(inner)


def _blanks(resource):
    """FHIR's JSON forbids these, though the validator lets them by."""
    return (value for value in nested(resource) if value in (None, "", [], {}))
