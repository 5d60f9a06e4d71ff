import errno
import os
import stat

import pytest

from maut_app.core.files import explain_write_failure, write_atomically

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and permissions")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "study.json").write_bytes(b"old")
    return tmp_path / "study.json"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_save_replaces_the_file_and_leaves_nothing_else(old):
    write_atomically(old, b"new")
    assert contents(old.parent) == {"study.json": b"new"}


@pytest.mark.parametrize("step", ["os.fsync", "pathlib.Path.replace"])
@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_old_file_and_no_litter(old, monkeypatch, step, failure):
    def fail(*_):
        raise failure

    monkeypatch.setattr(step, fail)
    with pytest.raises(type(failure)):
        write_atomically(old, b"new")
    assert contents(old.parent) == {"study.json": b"old"}


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    monkeypatch.setattr("os.access", lambda *_: False)  # Real permissions do not bind root.
    with pytest.raises(PermissionError) as caught:
        write_atomically(old, b"new")
    assert "read-only" in explain_write_failure(caught.value)
    assert old.read_bytes() == b"old"


@pytest.mark.parametrize(("name", "cause"), [("", "That is a folder"), ("absent/a.json", "does not exist")])
def test_a_wrong_place_is_explained(tmp_path, name, cause):
    with pytest.raises(OSError) as caught:
        write_atomically(tmp_path / name, b"new")
    assert cause in explain_write_failure(caught.value)
    assert contents(tmp_path) == {}


def test_a_full_disk_is_explained():
    assert explain_write_failure(OSError(errno.ENOSPC, "")).startswith("The disk is full")


@posix_only
def test_a_save_keeps_links_and_permissions(old):
    old.chmod(0o600)
    link = old.with_name("link.json")
    link.symlink_to(old)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"new", 0o600)


def test_a_file_that_is_held_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(errno.EACCES, "held")] * 2, os.replace

    def held(*paths):
        if refusals:
            raise refusals.pop()
        replace(*paths)

    monkeypatch.setattr("maut_app.core.files._PAUSES_WHILE_HELD", (0, 0))
    monkeypatch.setattr(os, "replace", held)
    write_atomically(tmp_path / "study.json", b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"new"]


def test_a_name_that_the_system_refuses_gets_a_cure(tmp_path):
    with pytest.raises(OSError) as refusal:
        write_atomically(tmp_path / ("long" * 100), b"")
    assert "shorter" in explain_write_failure(refusal.value)
