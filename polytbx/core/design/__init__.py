"""Controllers and norms. Every loop has negative feedback: ``u = −K y``."""
