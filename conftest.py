"""Set-up shared by the tests and the docstring examples."""

import os

# The matrices are small and the tests run in parallel: BLAS threads would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "Agg")

import numpy as np
import pytest

import polytbx
from polytbx.objects.settings import settings


@pytest.fixture(autouse=True)
def _default_settings():
    """No test sees the format or the tolerance that another has set."""
    yield
    settings.reset()


@pytest.fixture(autouse=True)
def _public_names(request):
    """Docstring examples run as after ``from polytbx import *`` and ``import numpy as np``.

    In the core, a module's own names come first: its `rank` is not the command.
    """
    if isinstance(request.node, pytest.DoctestItem):
        names = request.node.dtest.globs
        own = dict(names) if request.node.name.startswith("polytbx.core.") else {}
        names.update({name: getattr(polytbx, name) for name in polytbx.__all__}, np=np)
        names.update(own)
