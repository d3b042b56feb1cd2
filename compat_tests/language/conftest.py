import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    """Scripts find files in the current folder, and write there."""
    monkeypatch.chdir(tmp_path)
