"""The names of what can be recorded.

A *signal* is what one leg gives (`knee`, `emg_soleus`); a *channel* adds the side (`left_knee`).
"""

from typing import Literal

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")

#: Foot switches or summed insole sensors. `contact` codes them all in 2, 4 or 8 levels.
CONTACTS = {
    "heel": "Heel contact",
    "met1": "First metatarsal contact",
    "met5": "Fifth metatarsal contact",
    "forefoot": "Forefoot contact",
    "contact": "Foot contact (coded)",
}

#: In degrees. Flexion, dorsiflexion, anterior tilt, adduction and internal rotation are positive.
ANGLES = {
    "pelvis_tilt": "Pelvic tilt",
    "pelvis_obliquity": "Pelvic obliquity",
    "pelvis_rotation": "Pelvic rotation",
    "hip": "Hip flexion",
    "hip_adduction": "Hip adduction",
    "hip_rotation": "Hip rotation",
    "knee": "Knee flexion",
    "ankle": "Ankle dorsiflexion",
    "foot_progression": "Foot progression",
}

FORCES = {"vgrf": "Vertical force"}

#: Any other `emg_<muscle>` is valid too; it just has no built-in reference.
MUSCLES = {
    f"emg_{muscle}": muscle.replace("_", " ").capitalize()
    for muscle in (
        "soleus",
        "tibialis_anterior",
        "gastrocnemius_lateralis",
        "gastrocnemius_medialis",
        "vastus_lateralis",
        "vastus_medialis",
        "rectus_femoris",
        "biceps_femoris",
        "semitendinosus",
        "peroneus_longus",
        "tibialis_posterior",
        "gluteus_maximus",
        "gluteus_medius",
        "tensor_fasciae_latae",
    )
}

SIGNALS = CONTACTS | FORCES | ANGLES | MUSCLES


def other(side: Side) -> Side:
    return "right" if side == "left" else "left"


def is_emg(signal: str) -> bool:
    return signal.startswith("emg_")


def split(channel: str) -> tuple[Side, str] | None:
    """`left_knee` as ("left", "knee"); None for anything that is not a channel."""
    for side in SIDES:
        signal = channel.removeprefix(f"{side}_")
        if signal != channel and (signal in SIGNALS or (is_emg(signal) and signal != "emg_")):
            return side, signal
    return None


def label(signal: str) -> str:
    """A signal's name in clinical words."""
    return SIGNALS.get(signal) or signal.removeprefix("emg_").replace("_", " ").capitalize()
