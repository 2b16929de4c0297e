"""The REST and FHIR APIs."""

from gaitclinic.settings.base import env

#: For each token. A bulk import makes a few requests a session.
API_REQUESTS_A_MINUTE = env.int("GAITCLINIC_RATE_LIMIT", default=6000)
#: The URI by which the hospital's FHIR systems know its medical record numbers.
FHIR_MRN_SYSTEM = env.str("GAITCLINIC_MRN_SYSTEM", default="")

REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer"}
