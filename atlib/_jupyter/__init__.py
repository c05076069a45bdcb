"""Where the notebooks are, their outputs and files, and what a hub lacks."""
