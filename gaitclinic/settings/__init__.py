"""Settings, all taken from the environment. docs/deployment.md lists the variables."""

from gaitclinic.settings.api import *  # noqa: F403
from gaitclinic.settings.base import *  # noqa: F403
from gaitclinic.settings.security import *  # noqa: F403
from gaitclinic.settings.services import *  # noqa: F403
