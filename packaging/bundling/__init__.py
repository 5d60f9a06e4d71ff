"""The parts of `build.py` and `maut.spec`."""
