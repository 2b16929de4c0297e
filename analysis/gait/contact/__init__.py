"""The four phases of foot contact (Rosati et al. 2017) from sensors under the foot."""

from analysis.gait.contact import coded, sensors
from analysis.gait.contact.reading import Contact, likeliest
from analysis.trial import Trial

__all__ = ["Contact", "read"]


def read(trial: Trial) -> list[Contact]:
    """What the separate sensors say, then the coded channels, for the feet that have them."""
    options = (sensors.readings(trial), coded.readings(trial))
    return [likeliest(readings, trial) for readings in options if readings]
