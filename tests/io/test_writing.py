import errno
import os
import stat
import time

import pytest

import alnwright
from alnwright.io import fingerprint
from alnwright.io.writing import save

from support import FAMILY, written

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@posix
def test_saving_follows_a_symlink_and_keeps_permissions(tmp_path):
    real = written(tmp_path, "real.sto", "old")
    real.chmod(0o640)
    (link := tmp_path / "link.sto").symlink_to("real.sto")
    save(str(link), [b"new"])
    assert link.is_symlink()
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o640)


@posix
def test_a_new_file_gets_the_usual_permissions(tmp_path):
    save(str(tmp_path / "new"), [b"x"])
    assert (tmp_path / "new").stat().st_mode == written(tmp_path, "plain", "x").stat().st_mode


def test_a_failure_half_way_leaves_the_old_file_and_nothing_else(tmp_path):
    def chunks():
        yield b"half"
        raise OSError(errno.ENOSPC, "No space left on device")

    path = written(tmp_path, "seed.sto", FAMILY)
    with pytest.raises(OSError, match="No space"):
        save(str(path), chunks())
    assert path.read_text() == FAMILY
    assert list(tmp_path.iterdir()) == [path]


def test_the_saved_file_is_newer(tmp_path):
    path = written(tmp_path, "seed.sto", FAMILY)
    os.utime(path, (1000, 1000))
    alnwright.read(path).write(path)
    assert path.stat().st_mtime > 1000


@pytest.mark.parametrize(("name", "words"), [("", "a folder"), ("absent.sto", "No such file")])
def test_a_path_that_cannot_be_read_is_a_format_error(tmp_path, name, words):
    with pytest.raises(alnwright.FormatError, match=words):
        alnwright.read(tmp_path / name)


def test_the_bytes_are_on_the_disk_before_they_take_the_old_ones_place(tmp_path, monkeypatch):
    path, seen = written(tmp_path, "seed", "old"), []
    monkeypatch.setattr(os, "fsync", lambda number: seen.append((os.fstat(number).st_size, path.read_text())))
    save(str(path), [b"newer"])
    assert seen[0] == (5, "old")


def test_only_our_own_old_drafts_are_swept_away(tmp_path):
    names = [".alnwright-0123456789ab.tmp", ".alnwright-notes.tmp", ".alnwright-ba9876543210.tmp"]
    for name in names[:2]:
        os.utime(written(tmp_path, name, "x"), (1, 1))
    written(tmp_path, names[2], "being written")
    save(str(tmp_path / "seed"), [b"new"])
    assert sorted(path.name for path in tmp_path.iterdir()) == [names[2], names[1], "seed"]


def test_sorting_the_names_that_a_program_is_given_changes_nothing(tmp_path):
    file = alnwright.read(path := written(tmp_path, "seed.sto", FAMILY))
    file.alignments[0].names.sort(reverse=True)
    file.alignments.clear()
    file.write(path)
    assert path.read_text() == FAMILY


@pytest.mark.parametrize("is_large", [False, True])
def test_a_fingerprint_goes_by_the_bytes(tmp_path, monkeypatch, is_large):
    monkeypatch.setattr(fingerprint, "_QUICK_BYTES", 0 if is_large else 100)
    path = str(written(tmp_path, "seed", "ours"))
    known = fingerprint.Fingerprint.of(path)
    while known.digest is None:
        time.sleep(0.001)
    os.utime(path, (1, 1))
    assert known.fits(path)
    written(tmp_path, "seed", "OURS")
    os.utime(path, ns=(known.stamp.modified,) * 2)
    assert not known.fits(path)


def test_without_a_digest_the_time_decides(tmp_path):
    path = str(written(tmp_path, "seed", "ours"))
    stamp = fingerprint.stamp_of(path)
    known = [fingerprint.Fingerprint(stamp), fingerprint.Fingerprint(stamp[:2])]
    assert [each.fits(path) for each in known] == [True, True]
    os.utime(path, (1, 1))
    assert [each.fits(path) for each in known] == [False, False]


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    path = written(tmp_path, "kept", "old")
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # Root may write to any file.
    with pytest.raises(PermissionError, match="read-only"):
        save(str(path), [b"new"])
    assert path.read_text() == "old"
