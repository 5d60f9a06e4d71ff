"""A gear signature against PyWavelets, and its time and memory as the record grows.

    python -m benchmarks.gears    (about 20 seconds; needs the peer `PyWavelets`)

Both sides take one simulated channel at the same 49 scales, in single precision, and average ln |W| over the
same revolutions at the same 1,024 angles. They are timed in turn.
"""

import resource
import statistics
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.evidence.gears.shaft import Turning, follow_tachometer
from maut_app.evidence.gears.signature import ANGLES, sign
from maut_app.evidence.gears.simulation import CONDITIONS, PULSES, RATE, simulate
from maut_app.evidence.gears.wavelet import CENTRE, SCALES

TARGET = 10
SAMPLES = 65_536
_SAMPLES_A_REVOLUTION = 2222


def record(samples: int) -> tuple[Floats, Turning]:
    rpm = 60 * RATE / _SAMPLES_A_REVOLUTION
    columns = simulate(CONDITIONS["Cracked tooth"], 1, rpm=rpm, seconds=samples / RATE)
    return (columns[:1] - columns[0].mean()).astype(np.float32), follow_tachometer(columns[2], PULSES)[0]


def with_peer(channels: Floats, turning: Turning) -> Floats:
    wavelet = f"cmor2.0-{CENTRE / (2 * np.pi)}"
    modulus = np.abs(import_module("pywt").cwt(channels[0], SCALES, wavelet, method="fft")[0])
    positions = turning.positions(np.arange(turning.revolutions * ANGLES) / ANGLES)
    before = positions.astype(np.intp)
    low, high = modulus.take(before, axis=1), modulus.take(before + 1, axis=1)
    logs = np.log(low + (high - low) * (positions - before).astype(np.float32))
    return np.asarray(logs.reshape(len(SCALES), -1, ANGLES).mean(axis=1))


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def main() -> None:
    short, long = record(SAMPLES), record(10 * SAMPLES)
    ours, longer, peer = partial(sign, *short), partial(sign, *long), partial(with_peer, *short)
    rounds = [(seconds(ours, 10), seconds(longer)) for _ in range(7)]
    one, ten = map(statistics.median, zip(*rounds, strict=True))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{SAMPLES:,} samples {1e3 * one:.1f} ms; ten times as many {1e3 * ten:.0f} ms, {ten / one:.1f}x")
    print(f"The whole process peaked at {megabytes:.0f} MB, before the peer was loaded.")
    # The peer scales its wavelet differently, and its smallest scales alias.
    shapes = [each[12:] - each[12:].mean(axis=1, keepdims=True) for each in (ours()[0].logs[0], peer())]
    likeness = np.corrcoef(*map(np.ravel, shapes))[0, 1]
    rounds = [(seconds(ours, 10), seconds(peer)) for _ in range(7)]
    own, theirs = map(statistics.median, zip(*rounds, strict=True))
    verdict = "meets" if theirs / own >= TARGET else "misses"
    print(
        f"Ours {1e3 * own:.1f} ms, PyWavelets {1e3 * theirs:.0f} ms: {theirs / own:.1f}x, {verdict} {TARGET}x"
    )
    print(f"Times are medians of processor time. The two signatures correlate at {likeness:.4f}.")


if __name__ == "__main__":
    main()
