"""Responses in time and frequency, stability margins, and sampling."""
