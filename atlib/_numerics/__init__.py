"""Exact integers, floats, powers, open starts, checks, random streams and a progress bar."""
