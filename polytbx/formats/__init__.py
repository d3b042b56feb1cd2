"""Thin converters between the core and what users hold: packed arrays, files, other libraries."""
