"""Loading and saving."""

from polytbx.macros.files.workspace import load, save

__all__ = ["load", "save"]
