"""A simulated gearbox, for the example and the tests."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.folders import sources_in
from maut_app.evidence.gears.library import Library
from maut_app.evidence.gears.setup import Setup

RATE = 20_480
RPM = 1500.0
PULSES = 4
SETUP = Setup(tach_column=3, pulses=PULSES)

_TEETH = 23
_RESONANCES = ((3100.0, 1400.0), (4300.0, 900.0))
"""In hertz, for each sensor: where a knock on the gear rings, and where one in a bearing does."""
_BALL_PASSES = 5.43
"""In a revolution."""


@dataclass(frozen=True)
class Fault:
    knock: float = 0.0
    """Once a revolution."""
    wobble: float = 0.0
    """How deeply the mesh tone swells and fades in a revolution."""
    wear: float = 0.0
    """Raises the mesh tone's overtones and the friction noise."""
    bearing: float = 0.0


_HEALTHY, _BROKEN, _ECCENTRIC = Fault(), Fault(knock=30.0, wobble=0.2, wear=0.5), Fault(wobble=0.9)
CONDITIONS = {
    tr("Healthy"): _HEALTHY,
    tr("Cracked tooth"): Fault(knock=5.0, wobble=0.35, wear=0.25),
    tr("Broken tooth"): _BROKEN,
    tr("Eccentric gear"): _ECCENTRIC,
    tr("Worn teeth"): Fault(wear=1.0),
}
BEARING_FAULT = Fault(bearing=5.0)
"""Not in the example's library."""


def simulate(
    fault: Fault, seed: int, *, rpm: float = RPM, seconds: float = 1.6, rate: float = RATE, noise: float = 1.0
) -> Floats:
    """Two accelerometers and a tachometer, one row each. The speed wanders, and the first angle is random."""
    random, time = np.random.default_rng(seed), np.arange(int(seconds * rate)) / rate
    speed = rpm / 60 * (1 + 0.0005 * np.sin(2 * math.pi * (0.7 * time + random.random())))
    turns = random.random() + np.cumsum(speed) / rate
    angle = 2 * math.pi * turns
    rows = []
    for gear, bearing in _RESONANCES:
        tones = ((1, 1.0), (2, 0.4 + fault.wear), (3, 0.15 + fault.wear))
        mesh = sum(size * np.sin(order * (_TEETH * angle + gear)) for order, size in tones)
        swell = 1 + fault.wobble * np.cos(angle)
        hiss = noise * (0.25 + 0.15 * fault.wear) * swell * random.standard_normal(len(time))
        knocks = fault.knock * _ringing((turns + 0.4) % 1 / speed, gear)
        knocks += fault.bearing * _ringing(turns * _BALL_PASSES % 1 / (speed * _BALL_PASSES), bearing)
        rows.append(random.normal(1, 0.03) * (swell * mesh + 0.2 * np.sin(angle) + hiss + knocks))
    return np.array([*rows, 5.0 * (turns * PULSES % 1 < 0.3)])


def _ringing(since: Floats, hertz: float) -> Floats:
    return np.asarray(np.exp(-since / 0.0015) * np.sin(2 * math.pi * hertz * since))


def write_example(folder: Path) -> tuple[Library, list[Path]]:
    """Writes references and records as WAV files. Gives the library, and the records to diagnose."""
    from scipy.io import wavfile

    seeds = iter(range(1000))

    def write(path: Path, fault: Fault) -> Path:
        checkpoint()
        path.parent.mkdir(parents=True, exist_ok=True)
        wavfile.write(path, RATE, simulate(fault, next(seeds)).T.astype(np.float32))
        return path

    stem = tr("simulated")
    for name, fault in CONDITIONS.items():
        for repeat in (1, 2, 3):
            write(
                folder / "references" / name / f"{stem}-{'-'.join(name.lower().split())}-{repeat}.wav", fault
            )
    faults = (_BROKEN, _HEALTHY, _ECCENTRIC, BEARING_FAULT)
    records = [write(folder / f"{stem}-{number}.wav", fault) for number, fault in enumerate(faults, 1)]
    return Library(simulated=True).reading(sources_in(folder / "references", SETUP)), records
