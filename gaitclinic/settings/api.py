"""The REST and FHIR APIs."""

from gaitclinic.settings.environment import env

#: For each token. A bulk import makes a few requests a session.
API_REQUESTS_A_MINUTE = env.int("GAITCLINIC_RATE_LIMIT", default=6000)
#: The URI by which the hospital's FHIR systems know its medical record numbers.
FHIR_MRN_SYSTEM = env.str("GAITCLINIC_MRN_SYSTEM", default="")

REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer"}

REST_FRAMEWORK = {
    # Tokens alone: a cookie or a password would be a way round the login page's checks.
    "DEFAULT_AUTHENTICATION_CLASSES": ["patients.api.gate.Bearer"],
    "DEFAULT_PERMISSION_CLASSES": ["patients.api.gate.RoleAllows", "patients.api.gate.KnownLength"],
    "DEFAULT_THROTTLE_CLASSES": ["patients.api.gate.RateLimit"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "patients.api.gate.OneFormat",
    "DEFAULT_PARSER_CLASSES": [
        "rest_framework.parsers.JSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "patients.api.schema.Described",
    "EXCEPTION_HANDLER": "patients.api.errors.respond",
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Gait Clinic",
    "DESCRIPTION": (
        "Upload walks, and fetch their Gait Impairment Scores. "
        "Check `complete` and `review_status` before you use a score."
    ),
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_ADD_EXPLICIT_BLANK_NULL_CHOICE": False,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "ENUM_NAME_OVERRIDES": {"ReviewStatusEnum": "patients.models.ReviewStatus"},
    "SORT_OPERATIONS": False,
}
