"""Runs the speed and memory benchmarks in turn, each in a process of its own.

    python -m benchmarks [NAME ...]    (ten minutes or more for all)

One whose peer is not installed is skipped; docs/benchmarks.md says how to install them.
"""

import argparse
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

RUNS = {
    "window": ["window"],
    "solve": ["solve"],
    "interview": ["interview_accuracy --kind both --people 3", "quick_accuracy speed", "quick_accuracy cold"],
    "promethee": ["promethee"],
    "robustness": ["robustness"],
    "replacement": ["replacement"],
    "periodic": ["periodic"],
    "tables": ["tables"],
    "fleet": ["fleet"],
    "lifetimes": ["lifetimes"],
    "trend": ["trend speed"],
    "gears": ["gears"],
    "feeder": ["feeder"],
}
PEERS = {
    "promethee": ["pymcdm"],
    "replacement": ["relife"],
    "lifetimes": ["surpyval", "relife", "reliability"],
    "gears": ["pywt"],
}


def succeeds(run: str) -> bool:
    print(f"\n== python -m benchmarks.{run}", flush=True)
    command = [sys.executable, "-m", *f"benchmarks.{run}".split()]
    return subprocess.run(command, cwd=Path(__file__).parent.parent).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(RUNS))
    names = parser.parse_args().names or list(RUNS)
    if unknown := [name for name in names if name not in RUNS]:
        parser.error(f"There is no {unknown[0]}. Choose from {', '.join(RUNS)}.")
    skipped = [name for name in names if not all(map(find_spec, PEERS.get(name, ())))]
    failed = [run for name in names if name not in skipped for run in RUNS[name] if not succeeds(run)]
    if skipped:
        print(f"\nSkipped for want of a peer: {', '.join(skipped)}. See docs/benchmarks.md.")
    if failed:
        print(f"\nFailed: {', '.join(failed)}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
