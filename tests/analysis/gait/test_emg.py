import tracemalloc

import numpy as np
import pandas as pd
import pytest

from analysis.gait.emg import envelope
from analysis.trial import Signal

#: The mean of a rectified sine of amplitude 1.
SINE_MEAN = 2 / np.pi


def sine(hz, times_s):
    return np.sin(2 * np.pi * hz * times_s)


def activity(times_s):
    """One burst a second, which peaks at each half second."""
    return 0.1 + sine(0.5, times_s) ** 4


def bursts(rate_hz=1000, duration_s=6):
    times_s = np.arange(duration_s * rate_hz) / rate_hz
    return times_s, activity(times_s) * sine(83, times_s)


def assert_follows_the_activity(found, tolerance=0.02):
    inner = slice(40, -40)
    expected = SINE_MEAN * activity(found.times()[inner])
    assert found.values[inner] == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("rate_hz", [400, 1000, 1111, 2000, 4000])
def test_the_envelope_of_a_modulated_sine_is_its_modulation(rate_hz):
    assert_follows_the_activity(envelope(Signal(bursts(rate_hz)[1], rate_hz)))


def test_a_burst_keeps_its_time_and_unit():
    found = envelope(Signal(bursts(2000, duration_s=1)[1], 2000, start_s=7, unit="mV"))
    assert np.average(found.times(), weights=found.values**4) == pytest.approx(7.5, abs=0.001)
    assert found.unit == "mV"


def test_gaussian_noise_has_its_mean_absolute_value():
    noise = np.random.default_rng(0).standard_normal(120_000)
    share_in_band = (250 - 20) / 1000
    expected = np.sqrt(2 / np.pi * share_in_band)
    assert envelope(Signal(noise, 2000)).values.mean() == pytest.approx(expected, rel=0.08)


@pytest.mark.parametrize(
    ("offset", "sway"), [(1.2, 0), (512, 0), (-3, 0), (0, 5), (512, 5)], ids=str
)
def test_offset_and_movement_artefact_are_removed(offset, sway):
    times_s, raw = bursts()
    assert_follows_the_activity(envelope(Signal(raw + offset + sway * sine(1.3, times_s), 1000)))


def test_rectified_emg_is_only_smoothed():
    assert_follows_the_activity(envelope(Signal(np.abs(bursts()[1]), 1000)))


@pytest.mark.parametrize("rate_hz", [50, 100, 1000])
@pytest.mark.parametrize("tone", [0, 0.5])
@pytest.mark.parametrize("noise", [0, 0.05])
def test_an_envelope_stays_one_even_if_noisy_or_never_at_rest(rate_hz, tone, noise):
    times_s = np.arange(6 * rate_hz) / rate_hz
    jitter = 1 + noise * np.random.default_rng(0).standard_normal(len(times_s))
    found = envelope(Signal((tone + activity(times_s)) * jitter, rate_hz))
    assert found.values == pytest.approx(tone + activity(found.times()), rel=4 * noise + 1e-9)


@pytest.mark.parametrize("gain", [1e-6, -1, 1e3])
def test_real_envelopes_scale_with_the_gain(data, gain):
    for _, raw in pd.read_csv(data / "emg" / "raw_right_leg.csv", index_col="time").items():
        plain, scaled = (envelope(Signal(x * raw.to_numpy(), 1000)).values for x in (1, gain))
        assert scaled == pytest.approx(abs(gain) * plain, rel=1e-6)


def test_a_few_lost_samples_are_bridged():
    raw = bursts()[1]
    raw[::97] = np.nan
    assert_follows_the_activity(envelope(Signal(raw, 1000)), tolerance=0.03)


def test_a_long_gap_stays_a_gap():
    raw = bursts()[1]
    raw[2000:2500] = np.nan
    found = envelope(Signal(raw, 1000))
    assert np.array_equal(np.isnan(found.values), (found.times() > 2) & (found.times() < 2.5))


def test_no_values_give_no_activity():
    assert np.isnan(envelope(Signal(np.full(500, np.nan), 1000)).values).all()


def test_three_minutes_at_2_khz_need_only_a_few_copies_of_the_signal():
    raw = bursts(2000, duration_s=180)[1]
    tracemalloc.start()
    found = envelope(Signal(raw, 2000))
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak_bytes < 8 * raw.nbytes
    assert len(found.values) == 180 * 200
    assert_follows_the_activity(found)
