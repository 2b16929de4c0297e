"""The 18 gait parameters of Rosati et al. (2017), by the fuzzy system that takes them."""

from dataclasses import dataclass
from typing import Literal

System = Literal["gait_phases", "joint_kinematics"]
SYSTEMS: dict[System, str] = {"gait_phases": "Gait phases", "joint_kinematics": "Knee kinematics"}


@dataclass(frozen=True)
class Parameter:
    label: str
    unit: str
    system: System


PARAMETERS = {
    "h_phase": Parameter("Heel contact (H)", "% of cycle", "gait_phases"),
    "f_phase": Parameter("Flat foot (F)", "% of cycle", "gait_phases"),
    "p_phase": Parameter("Push-off (P)", "% of cycle", "gait_phases"),
    "s_phase": Parameter("Swing (S)", "% of cycle", "gait_phases"),
    "double_support": Parameter("Double support", "% of cycle", "gait_phases"),
    "cadence": Parameter("Cadence", "cycles/min", "gait_phases"),
    "atypical_cycles": Parameter("Atypical cycles", "% of cycles", "gait_phases"),
    "forefoot_cycles": Parameter("Forefoot landings", "% of atypical cycles", "gait_phases"),
    "k1": Parameter("Knee flexion at strike (K1)", "°", "joint_kinematics"),
    "k2": Parameter("Peak knee flexion in loading (K2)", "°", "joint_kinematics"),
    "k3": Parameter("Least knee flexion in stance (K3)", "°", "joint_kinematics"),
    "k5": Parameter("Peak knee flexion in swing (K5)", "°", "joint_kinematics"),
    "k6": Parameter("Knee range of motion (K6)", "°", "joint_kinematics"),
    "k2_minus_k1": Parameter("Knee yield on loading (K2 − K1)", "°", "joint_kinematics"),
    "k2_minus_k3": Parameter("Knee extension in stance (K2 − K3)", "°", "joint_kinematics"),
    "t_k5": Parameter("Time of peak swing flexion (tK5)", "% of cycle", "joint_kinematics"),
    "sd_k1": Parameter("Knee variability at strike (σK1)", "°", "joint_kinematics"),
    "sd_k5": Parameter("Knee variability in swing (σK5)", "°", "joint_kinematics"),
}
