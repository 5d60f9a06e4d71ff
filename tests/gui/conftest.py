import threading

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

import maut_app
from maut_app.core.resources import resource
from maut_app.gui.style import apply_style
from maut_app.gui.window import MainWindow
from tests.support.people import Respondent, independent_person
from tests.support.user import User


@pytest.fixture(scope="session")
def _styled(qapp):
    apply_style(qapp)


@pytest.fixture
def launch(_styled, qtbot):
    """Opens windows, and checks afterwards that they left no thread and no window behind."""
    users = []

    def open_window():
        window = MainWindow()
        window.resize(1366, 730)
        window.show()
        users.append(User(window))
        users[-1].settle()
        return users[-1]

    yield open_window
    for each in users:
        each.leave()
        each.window.deleteLater()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("maut")]
    assert not [each for each in QApplication.topLevelWidgets() if each.isVisible()]


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def ferreira():
    return maut_app.load(resource("examples", "ferreira-2008.json"))


@pytest.fixture
def manager(ferreira):
    return Respondent(independent_person(np.random.default_rng(3), 1), ferreira)


@pytest.fixture
def interviewee(user):
    """At the first question of the Ferreira (2008) example."""
    for text in ("Inspecting a machine", "Utilities", "Start the interview"):
        user.click(text)
    return user


@pytest.fixture
def saved(tmp_path, ferreira):
    path = tmp_path / "plant.json"
    maut_app.save(ferreira.edit(decision_makers=(), promethee=None), path)
    return path
