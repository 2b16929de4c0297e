"""How a warning names a channel."""

from analysis.channels import Side, is_emg, label
from analysis.trial import Trial


def named(side: Side, signal: str) -> str:
    """Such as "left knee flexion" or "right soleus EMG"."""
    return f"{side} {label(signal).lower()}{' EMG' if is_emg(signal) else ''}"


def located(trial: Trial, side: Side, signal: str) -> str:
    """The same with where to find it: "left knee flexion channel (“LKnee” in walk.csv)"."""
    origin = next((o for o in trial.origins if o.channel == f"{side}_{signal}"), None)
    place = f"“{origin.column}” in {origin.file}" if origin else ", ".join(trial.files)
    return f"{named(side, signal)} channel ({place})"
