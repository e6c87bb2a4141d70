import errno
import os
import stat

import pytest

import alnwright
from alnwright.formats.saving import save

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
