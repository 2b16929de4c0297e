import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from analysis.gait.series import percentiles


@given(
    st.lists(st.floats(-1e4, 1e4) | st.sampled_from([0.0, 1.0]), min_size=1),
    st.lists(st.floats(0, 100), min_size=1, max_size=3),
)
def test_percentiles_are_numpys(values, percents):
    found = percentiles(np.array(values), percents)
    np.testing.assert_allclose(found, np.percentile(values, percents), atol=1e-8)
