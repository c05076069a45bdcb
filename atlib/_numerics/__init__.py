"""Exact integers, floats, powers, open starts, argument checks and random streams."""
