"""Running Python in a process that is capped at 128 MB of new memory and 10 seconds of CPU."""

import subprocess
import sys

import pytest

_CAPS = """
import resource
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**27,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
"""


def run_capped(imports, code, arguments):
    """The lines that `code` prints. The caps are set after the `imports`."""
    if sys.platform != "linux":
        pytest.skip("the caps are set as on Linux")
    command = [sys.executable, "-c", f"import sys\n{imports}\n{_CAPS}\n{code}", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert not done.returncode, done.stdout + done.stderr
    return done.stdout.splitlines()
