"""What a failure in a child process looks like to its parent."""

from contextlib import closing

import pytest

from maut_app.core.child import Child


def test_an_error_in_the_work_comes_back_with_its_traceback():
    with closing(Child("maut_app.report.typesetter")) as child, pytest.raises(OSError, match="KeyError"):
        child.ask({}, lambda: None)


def test_a_child_that_dies_says_so():
    with closing(Child("maut_app.version")) as child, pytest.raises(OSError, match="ended with"):
        child.ask({}, lambda: None)


def test_the_child_ignores_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    test_an_error_in_the_work_comes_back_with_its_traceback()
