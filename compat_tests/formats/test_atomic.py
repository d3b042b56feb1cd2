"""Whole files or none, and the message for a missing extra."""

import pytest

from polytbx.formats.atomic import atomic_write
from polytbx.formats.extras import require


def test_an_error_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "kept"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_links_and_permissions_survive(tmp_path):
    path, link = tmp_path / "file", tmp_path / "link"
    path.write_bytes(b"old")
    path.chmod(0o640)
    link.symlink_to(path)
    with atomic_write(link) as stream:
        stream.write(b"new")
    assert link.is_symlink() and path.read_bytes() == b"new"
    assert path.stat().st_mode & 0o777 == 0o640


def test_refusals_name_the_file(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(FileExistsError), atomic_write(tmp_path / "file", overwrite=False):
        pass
    with pytest.raises(FileNotFoundError, match="wanted"), atomic_write(tmp_path / "no/wanted"):
        pass
    with pytest.raises(OSError, match="Not a regular file"), atomic_write(tmp_path):
        pass


def test_a_missing_extra_gives_the_command():
    with pytest.raises(ImportError, match=r'pip install "\.\[mat\]"'):
        require("polytbx_has_no_such_module", "mat")
