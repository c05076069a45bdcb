"""Writing among the reader's own files."""

from pathlib import Path


def holds(path: Path, data: bytes) -> bool:
    """Whether a file is there with just these bytes."""
    try:
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def write_new(path: Path, data: bytes) -> None:
    """Write a file that is not there yet: all of it, or none."""
    is_ours = False
    try:
        with open(path, "xb") as file:
            is_ours = True
            file.write(data)
    except BaseException as error:  # a full disk, or Ctrl+C
        if is_ours:
            path.unlink()
        if isinstance(error, FileExistsError):
            raise ValueError(f"{path} exists already; choose another name") from None
        if isinstance(error, OSError):
            raise ValueError(f"cannot write {path}: {error.strerror}") from None
        raise
