import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maut_app.core.errors import StudyError
from maut_app.evidence.gears.shaft import Turning, follow_tachometer, looks_like_pulses, refine_period
from maut_app.evidence.gears.signature import ANGLES, Signature, sign
from maut_app.evidence.gears.simulation import CONDITIONS, PULSES, RATE, simulate
from maut_app.evidence.gears.wavelet import SCALES, octaves

NOISE = np.random.default_rng(0).standard_normal(6000).astype(np.float32)


def convolved(signal, scale):
    """|W| by the sum in equation 3.2."""
    reach = int(7 * scale)
    eta = np.arange(-reach, reach + 1) / scale
    wavelet = np.pi**-0.25 * np.exp(6j * eta - eta**2 / 2) / np.sqrt(scale)
    return np.abs(np.convolve(signal.astype(float), wavelet))[reach : reach + len(signal)]


@pytest.fixture(scope="module")
def direct():
    return np.array([convolved(NOISE, scale) for scale in SCALES])


@pytest.mark.parametrize(("first", "last"), [(0, 6000), (3001, 4500)])
def test_the_transform_agrees_with_a_direct_convolution(direct, first, last):
    checked = []
    for octave in octaves(NOISE, first, last):
        samples = octave.start + octave.step * np.arange(octave.modulus.shape[1])
        inside = (samples >= first) & (samples < last)
        for row, modulus in zip(range(49)[octave.rows], octave.modulus, strict=True):
            if (
                row >= 4
            ):  # Below, the wavelet reaches past the Nyquist frequency, and up to j = 5 its tail does.
                tolerance = {4: 0.05, 5: 2e-3}.get(row, 5e-5)
                np.testing.assert_allclose(modulus[inside], direct[row, samples[inside]], atol=tolerance)
                checked.append(row)
    assert checked == list(range(4, 49))


def test_the_printed_signature_is_the_geometric_mean_over_revolutions(direct):
    signature, _ = sign(NOISE[None], Turning.steady(150, 6000), aligned=False)
    plain = np.prod(direct.reshape(49, 40, 150) ** (1 / 40), axis=1)
    np.testing.assert_allclose(signature.values[0, 6:], plain[6:], rtol=1e-3)
    assert signature.distance(Signature(signature.logs * 0, False)) == pytest.approx(
        np.mean((signature.values - 1) ** 2)
    )


def test_the_aligned_signature_is_close_to_one_without_interpolation(direct):
    signature, _ = sign(NOISE[None], Turning.steady(ANGLES, 6000))
    plain = np.log(direct[:, : 5 * ANGLES]).reshape(49, 5, ANGLES).mean(axis=1)
    assert np.abs(signature.values[0, 6:] - plain[6:]).mean() < 0.02


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.integers(0, 999), st.integers(0, 63))
def test_the_distance_is_the_least_over_all_shifts(seed, shift):
    one, noise = np.random.default_rng(seed).standard_normal((2, 2, 5, 64)).astype(np.float32)
    other = np.roll(0.3 * one, shift, axis=-1) + noise + 2
    least = min(np.mean((one - np.roll(other, each, axis=-1)) ** 2) for each in range(64))
    assert Signature(one, True).distance(Signature(other, True)) == pytest.approx(least, rel=1e-5)


def test_the_scatter_of_noise_is_that_of_the_logarithm_of_a_rayleigh_variable():
    noise = np.random.default_rng(1).standard_normal((1, 160_000)).astype(np.float32)
    signature, scatter = sign(noise, Turning.steady(4000, 160_000))
    assert signature.logs.shape == (1, 49, ANGLES)
    assert scatter == pytest.approx(2 * np.pi**2 / 24 / 20, rel=0.2)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.sets(st.integers(1, 97), max_size=12), st.sets(st.integers(2, 90), max_size=3))
def test_lost_and_stray_pulses_leave_the_revolutions_where_they_are(lost, stray):
    pulses = np.tile(np.repeat([0.0, 5.0, 0.0], [20, 20, 60]), (100, 1))
    pulses[list(lost)] = 0
    pulses[list(stray), 70:72] = 5
    turning, notes = follow_tachometer(pulses.ravel(), 10)
    np.testing.assert_allclose(turning.positions(np.arange(10.0)), 19.6 + 1000 * np.arange(10))
    assert (f"dropped {len(lost)} pulse" in "".join(notes)) == bool(lost)
    assert (f"{len(stray)} stray" in "".join(notes)) == bool(stray)


def test_only_pulses_are_taken_for_a_tachometer():
    columns = simulate(CONDITIONS["Broken tooth"], 1)
    assert list(map(looks_like_pulses, columns)) == [False, False, True]
    with pytest.raises(StudyError, match="too irregular"):
        follow_tachometer(NOISE, 1)
    with pytest.raises(StudyError, match="no pulses"):
        follow_tachometer(np.zeros(1000), 1)


@pytest.mark.parametrize("condition", ["Healthy", "Cracked tooth"])
def test_a_stated_speed_is_refined_to_the_tachometers(condition):
    columns = simulate(CONDITIONS[condition], 2, rpm=1463)
    period = refine_period(columns[:2].astype(np.float32), 60 * RATE / 1500)
    assert period == pytest.approx(follow_tachometer(columns[2], PULSES)[0].period, rel=5e-4)
