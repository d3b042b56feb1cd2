"""The mathematics, on plain numpy arrays. Nothing here knows of MATLAB."""
