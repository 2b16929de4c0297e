import numpy as np
import pytest

from analysis.methods.asymmetry import curve_asymmetry, parameter_asymmetry

TURN = np.linspace(0, 2 * np.pi, 101, endpoint=False)


def test_parameters_give_a_difference_and_an_index_only_where_it_means_something():
    left = {"k5": 45.0, "k1": 1.0, "h_phase": 0.0, "k6": None, "cadence": 50.0}
    right = {"k5": 55.0, "k1": 3.0, "h_phase": 0.0, "k6": 60.0}
    assert parameter_asymmetry(left, right) == {
        "k5": {"difference": -10, "index": -20},
        "k1": {"difference": -2, "index": None},
        "h_phase": {"difference": 0, "index": None},
    }


def test_curves_tell_an_offset_from_a_change_of_timing():
    left = {"knee": np.sin(TURN) + 5, "hip": np.cos(TURN), "ankle": np.sin(TURN)}
    assert curve_asymmetry(left, {"knee": np.sin(TURN), "hip": np.sin(TURN)}) == {
        "knee": pytest.approx({"rms": 5, "offset": 5, "correlation": 1}),
        "hip": pytest.approx({"rms": 1, "offset": 0, "correlation": 0}),
    }


def test_muscles_are_compared_by_shape_and_flat_curves_by_size():
    left = {"emg_soleus": 9 * np.sin(TURN), "knee": np.zeros(101), "hip": np.full(101, np.nan)}
    result = curve_asymmetry(left, dict.fromkeys(left, np.sin(TURN)))
    assert result["emg_soleus"] == {"rms": None, "offset": None, "correlation": pytest.approx(1)}
    assert result["knee"]["correlation"] is None
    assert "hip" not in result
