"""The MATLAB language as text: its tokens, its grammar and its syntax tree."""
