import pytest

from polytbx import load


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data.mat"


@pytest.fixture
def load_bytes(path):
    """Load a file with this content."""

    def run(content, *names, **options):
        path.write_bytes(content)
        return load(path, *names, **options)

    return run
