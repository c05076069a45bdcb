"""Rewards from text and files, as people type and save them. See docs/input-formats.md."""

import os
import stat
import warnings
from pathlib import Path
from typing import BinaryIO

from .._numerics.checks import MAX_ROUNDS
from ..rewards import Rewards
from ._columns import offer
from ._decoding import decode, npy_array, plain
from ._json import read_json
from ._lists import read_bracketed, read_list
from ._octave import read_octave
from ._result import HOW_TO_CHOOSE, Reading, TableError
from ._tables import read_series, read_table

__all__ = ["HOW_TO_CHOOSE", "Reading", "TableError", "load_rewards", "parse_rewards", "read"]

_MAX_BYTES = 10**9


def parse_rewards(text: str) -> Rewards:
    """The rewards x_1..x_T in typed or pasted text: a list of numbers, a printed array or a table.

    Args:
        text: Its format is told from its content. A table gives its column x; or w - v, the
            paper's normalised game; or else its only column of data.

    Returns:
        Exact `Rewards`. Where good and bad input look alike, a UserWarning names the line.

    Raises:
        ValueError: If the text is bad or ambiguous, or a reward is outside [-1, 1]. It names the
            line and the cause.

    Example:
        >>> parse_rewards("-0.1, 1/3, 5%")
        Rewards([-0.1, 1/3, 0.05])
    """
    if not isinstance(text, str):
        raise ValueError(f"expected text, not {type(text).__name__}; for numbers, use Rewards")
    return _with_warnings(read(text))


def load_rewards(path: str | os.PathLike[str], column: str | None = None) -> Rewards:
    """The rewards x_1..x_T in a text, CSV, TSV, JSON or .npy file.

    Args:
        path: The file. Its format is told from its content, and not from its name.
        column: The name of a table's column. By default it is x; or w - v, the paper's normalised
            game; or else the only column of data.

    Returns:
        Exact `Rewards`. Where a good file and a bad one look alike, a UserWarning names the line.

    Raises:
        ValueError: If the file cannot be read, is bad or ambiguous, or has a reward outside
            [-1, 1]. It names the line and the cause.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     file = pathlib.Path(folder, "apples.csv")
        ...     _ = file.write_text("v,w\\n0.5,1\\n0.3,0.1")
        ...     load_rewards(file)
        Rewards([0.5, -0.2])
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"expected the path of a file, not {type(path).__name__}")
    return _with_warnings(read(Path(path), column))


def _with_warnings(reading: Reading) -> Rewards:
    for doubt in reading.warnings:
        warnings.warn(doubt, stacklevel=3)
    return reading.rewards


def read(source: str | bytes | os.PathLike[str] | BinaryIO, column: str | None = None) -> Reading:
    """Rewards, with an account of how they were read. A `str` is the text itself, not a path."""
    if not isinstance(column, str | None):
        raise ValueError(f"column must be a name, not {type(column).__name__}")
    column = None if column is None else plain(column).strip()
    data = source if isinstance(source, str | bytes) else _contents(source)
    _check_size(len(data))
    if isinstance(data, bytes) and data.startswith(b"\x93NUMPY"):
        if column is not None:
            raise offer([], column)
        return Reading(Rewards(npy_array(data)))
    data = data if isinstance(data, str) else decode(data)
    text = data = plain(data)  # rebinding frees the earlier copies
    if not text or text.isspace():
        raise ValueError("the input is empty: a game needs at least one round")
    lines = text.count("\n") + (not text.endswith("\n"))
    if lines > MAX_ROUNDS + 1000:  # with room for titles and comments
        raise ValueError(f"more than {MAX_ROUNDS:,} lines, the limit")
    found = (
        read_json(text, column)
        or read_octave(text, column)
        or read_bracketed(text)
        or read_series(text, column)
        or read_table(text, column)
        or read_list(text)
    )
    if column is not None and not any(found.columns):
        raise offer([], column)
    return found.collect(lines)


def _contents(source: os.PathLike[str] | BinaryIO) -> bytes:
    if not isinstance(source, os.PathLike):
        blocks: list[bytes] = []
        while block := source.read(2**20):
            _check_size(len(blocks) * 2**20 + len(block))  # a pipe has no size to look at first
            blocks.append(block)
        return b"".join(blocks)
    try:
        status = os.stat(source)
        if stat.S_ISCHR(status.st_mode) or stat.S_ISBLK(status.st_mode):
            raise OSError(0, "it is a device, not a file")
        _check_size(status.st_size)
        with open(source, "rb") as file:
            return _contents(file)
    except OSError as error:
        raise ValueError(f"cannot read {os.fspath(source)!r}: {error.strerror}") from None


def _check_size(size: int) -> None:
    if size > _MAX_BYTES:
        raise ValueError(f"the input is larger than {_MAX_BYTES:,} bytes, the limit")
