import numpy as np
import pytest

from analysis import channels
from analysis.readers import aliases, labels
from analysis.readers.recording import Column


def read_as(label, unit="", shape=(5,)):
    meanings = labels.understand(Column(label, np.ones(shape), 100, unit=unit))
    return [meaning.channel for meaning in meanings]


def test_our_own_names_mean_themselves():
    for signal in [*channels.SIGNALS, "emg_adductor_longus"]:
        for side in channels.SIDES:
            assert read_as(f"{side}_{signal}") == [f"{side}_{signal}"]
            assert read_as(f"{side}_{signal}".upper()) == [f"{side}_{signal}"]


@pytest.mark.parametrize(
    "table", [aliases.ANGLES, aliases.CONTACTS, aliases.FORCES, aliases.MUSCLES]
)
def test_no_alias_is_shadowed_by_another(table):
    for signal, names in table.items():
        for name in names.split():
            assert read_as(f"Left {name}") == [f"left_{signal}"], name


@pytest.mark.parametrize(
    ("label", "channel"),
    [
        ("knee_angle_r", "right_knee"),
        ("/jointset/walker_knee_l/knee_angle_l/value", "left_knee"),
        ("gonio LT KNEE", "left_knee"),
        ("Knee L [deg]", "left_knee"),
        ("Knee (R)", "right_knee"),
        ("LKNEEANGLE", "left_knee"),
        ("kneeright", "right_knee"),
        ("LKneeAngles_X", "left_knee"),
        ("RHipAngles.Y", "right_hip_adduction"),
        ("Right Knee Flexion/Extension", "right_knee"),
        ("Flexión rodilla izquierda", "left_knee"),
        ("R Tib Ant", "right_emg_tibialis_anterior"),
        ("LT TIB.ANT. (uV)", "left_emg_tibialis_anterior"),
        ("R TIBIALIS ANTERIOR: EMG 12", "right_emg_tibialis_anterior"),
        ("RTA", "right_emg_tibialis_anterior"),
        ("RF", "emg_rectus_femoris"),
        ("LRF", "left_emg_rectus_femoris"),
        ("LG", "emg_gastrocnemius_lateralis"),
        ("SO", "emg_soleus"),
        ("L Gast", "left_emg_gastrocnemius"),
        ("semg_LT_LAT_G_norm", "left_emg_gastrocnemius_lateralis"),
        ("EMG Semitendinoso", "emg_semitendinosus"),
        ("baso_LT_FOOT_norm", "left_contact"),
        ("RightFootSwitch", "right_contact"),
        ("FSR heel R", "right_heel"),
        ("L 5th met", "left_met5"),
        ("ground_force_r_vy", "right_vgrf"),
        ("l_ground_force_vy", "left_vgrf"),
        ("Fz2", "plate"),
    ],
)
def test_other_spellings(label, channel):
    assert read_as(label) == [channel]


@pytest.mark.parametrize(
    ("label", "unit"),
    [
        *[(label, "") for label in ("knee_angle_r_beta", "knee_angle_r_moment", "LKneePower")],
        *[(label, "") for label in ("Left knee velocity", "LKneeAngles_Y", "Voltage.3", "EMG1")],
        *[(label, "") for label in ("Pin 4", "M1", "MA", "FX", "Knee (moment)", "left right knee")],
        ("/jointset/walker_knee_l/knee_angle_l/speed", ""),
        ("Knee L [Nm]", ""),
        ("left_knee", "deg/s"),
        ("left_knee", "V"),
        ("left_heel", "mm"),
        ("ground_force_r_vz", ""),
    ],
)
def test_what_is_something_else_is_not_understood(label, unit):
    assert read_as(label, unit) == []


@pytest.mark.parametrize(
    ("label", "unit", "expected"),
    [
        ("LHipAnglesV", "deg", ["left_hip", "left_hip_adduction", "left_hip_rotation"]),
        ("RKneeAngles", "mm", ["right_knee"]),
        ("LFootProgressAngles", "deg", ["left_foot_progression"]),
        ("L.Heel", "mm", ["left_heel"]),
        ("R_FM2", "m", ["right_toe"]),
        ("V.Sacral", "mm", ["pelvis"]),
        ("L.Knee", "mm", []),
        ("LKneeMoment", "Nmm", []),
        ("LKneeForce", "N", []),
        ("LAbsAnkleAngle", "deg", []),
    ],
)
def test_points(label, unit, expected):
    assert read_as(label, unit, (5, 3)) == expected


def test_a_file_name_gives_a_side_only_in_a_whole_word():
    names = ["raw_right_leg.csv", "KneeLeft.txt", "Wright.csv", "walk_R.csv", "left_right.csv"]
    assert [labels.side_in_name(name) for name in names] == ["right", "left", None, None, None]
