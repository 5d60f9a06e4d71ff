import os

import pytest
from hypothesis import settings

from maut_app.core.numbers import use_locale

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ.pop("MAUT_LANGUAGE", None)
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _private_english_machine(tmp_path_factory, monkeypatch):
    """No test, nor a process that it starts, sees the developer's locale, settings or recovery files."""
    monkeypatch.setenv("MAUT_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    use_locale("en")
