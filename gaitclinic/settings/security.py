"""Who may connect, log in and load what."""

from datetime import timedelta
from urllib.parse import urlsplit

from csp.constants import NONE, SELF

from gaitclinic import datadir
from gaitclinic.settings.base import CLINIC_NAME, DATA_DIR
from gaitclinic.settings.environment import env

SECRET_KEY = env.str("GAITCLINIC_SECRET_KEY", default="") or datadir.secret_key(DATA_DIR)

# The address that users type. An https one means that a proxy ends TLS in front of us.
PUBLIC_URL = env.str("GAITCLINIC_URL", default="").rstrip("/")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
BEHIND_PROXY = PUBLIC_URL.startswith("https://")
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

AUTH_USER_MODEL = "patients.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"

# By user and address together: a clinic shares one address, and one person's typos are their own.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "patients.services.accounts.logins.address"
AXES_LOCKOUT_CALLABLE = "patients.views.logins.locked_out"
# Axes stores the rest of a failed form as it was typed.
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "new_password1", "new_password2", "code"]
# The audit trail has the logins.
AXES_DISABLE_ACCESS_LOG = True

# The idle timeout: see patients/idle.py.
SESSION_COOKIE_AGE = 60 * max(env.int("GAITCLINIC_IDLE_MINUTES", default=15), 2)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

OTP_TOTP_ISSUER = CLINIC_NAME
# Phones keep good time: a code that arrives late was typed slowly, and is no drift to learn.
OTP_TOTP_SYNC = False

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF],
        # The hash is the empty string's: Plotly adds an empty <style> and fills it by script.
        "style-src": [SELF, "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"],
        "img-src": [SELF, "data:", "blob:"],
        "connect-src": [SELF],
        "form-action": [SELF],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}
