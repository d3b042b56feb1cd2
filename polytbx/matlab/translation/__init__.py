"""MATLAB to Python. `polytbx run` executes the very text that `polytbx port` writes."""

from polytbx.matlab.translation.program import Translation, translate
from polytbx.matlab.translation.project import File, Project

__all__ = ["File", "Project", "Translation", "translate"]
