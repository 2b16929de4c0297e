import numpy as np
import pandas as pd
import pytest

from analysis.channels import ANGLES, SIDES


@pytest.fixture(scope="session")
def leg_curves(data):
    """By group and angle, one row a leg: each person's left and then their right."""
    subjects = pd.read_csv(data / "curves" / "subjects.csv")
    groups = {}
    for group, files in subjects.groupby("group")["file"]:
        tables = [pd.read_csv(data / "curves" / name) for name in files]
        groups[group] = {
            angle: np.array([table[f"{side}_{angle}"] for table in tables for side in SIDES])
            for angle in ANGLES
        }
    return groups
