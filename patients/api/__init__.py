"""The REST API, and what the FHIR API shares with it: tokens, errors and paging."""
