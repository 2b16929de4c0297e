"""FHIR R4, read and search. docs/fhir.md describes it."""
