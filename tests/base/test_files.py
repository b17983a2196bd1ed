import csv
import errno
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

import xl_capstaff as cs
from xl_capstaff.base import protections
from xl_capstaff.base.csv_output import write_csv
from xl_capstaff.base.files import write_atomically
from xl_capstaff.base.tables import Column, Kind, Table


def test_a_file_is_replaced_only_when_asked(tmp_path):
    path = tmp_path / "plan.csv"
    write_atomically(path, b"old")
    with pytest.raises(cs.InputError, match="already exists"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
    write_atomically(path, b"new", overwrite=True)
    assert path.read_bytes() == b"new"


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "plan.csv"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(cs.InputError, match="disk is full"):
        write_atomically(path, b"new", overwrite=True)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_text_stays_text_in_a_csv_file(tmp_path):
    rows = [[name, -2] for name in ("=1+1", "@x", "-2", "+1", "Café")]
    write_csv(
        Table("", [Column("queue", "", Kind.TEXT), Column("n", "", Kind.COUNT)], rows), tmp_path / "t.csv"
    )
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        written = list(csv.DictReader(file))
    assert [row["queue"] for row in written] == ["'=1+1", "'@x", "'-2", "'+1", "Café"]
    assert {row["n"] for row in written} == {"-2"}


@pytest.mark.posix
def test_a_replaced_file_and_a_backup_keep_its_permissions(tmp_path):
    path, backup = tmp_path / "plan.xlsm", tmp_path / "backup.xlsm"
    path.write_bytes(b"old")
    path.chmod(0o640)
    group = max(os.getgroups() if os.getuid() else [42], default=os.getgid())
    os.chown(path, -1, group)
    write_atomically(backup, b"old", like=path)
    write_atomically(path, b"new", overwrite=True)
    assert {(file.stat().st_mode & 0o777, file.stat().st_gid) for file in (path, backup)} == {(0o640, group)}


@pytest.fixture
def downloaded(tmp_path, monkeypatch):
    """Only NTFS has streams, so here each is a file that is named after its owner's inode."""
    monkeypatch.setattr(protections, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(protections, "_copy_access_list", lambda *_: None)
    monkeypatch.setattr(protections, "_mark_stream", lambda path: tmp_path / str(path.stat().st_ino))
    path = tmp_path / "plan.xlsm"
    path.write_bytes(b"old")
    protections._mark_stream(path).write_bytes(b"[ZoneTransfer]\r\nZoneId=3\r\n")
    return path


def test_a_downloaded_file_stays_marked_and_so_is_its_backup(downloaded):
    backup = downloaded.with_name("backup.xlsm")
    write_atomically(backup, b"old", like=downloaded)
    write_atomically(downloaded, b"new", overwrite=True)
    assert downloaded.read_bytes() == b"new"
    for file in (downloaded, backup):
        assert protections.downloaded_mark(file) == b"[ZoneTransfer]\r\nZoneId=3\r\n"


def test_a_file_whose_mark_cannot_be_kept_is_not_replaced(downloaded, monkeypatch):
    def refuse(path, content):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(Path, "write_bytes", refuse)
    with pytest.raises(cs.InputError, match="was not written"):
        write_atomically(downloaded, b"new", overwrite=True)
    assert downloaded.read_bytes() == b"old"
