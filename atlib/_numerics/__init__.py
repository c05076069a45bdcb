"""Exact integers, floats, powers, open starts, checks and random streams."""
