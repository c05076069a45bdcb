"""The static book. It imports nothing here, as a kernel needs only the frames."""
