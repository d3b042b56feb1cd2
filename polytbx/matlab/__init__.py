"""The MATLAB language: reading it, translating it, and the base library of ported scripts."""
