"""From bytes to plain text or to an array, judged by content and never by a file's name."""

import codecs
import io
import json
import math
import re
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .._numerics.checks import MAX_ROUNDS

_PLAIN = {
    "\r\n": "\n",
    **dict.fromkeys("\r\x85\u2028\u2029", "\n"),
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013", "-"),  # minus sign and dashes
    **dict.fromkeys("\xa0\u2007\u2009\u202f\u3000\f", " "),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", ""),
    **{chr(ord(c) + 0xFEE0): c for c in "0123456789+-.,"},  # full-width forms
    "\u2044": "/",
    "\u2026": "...",
}
_BARS = re.compile(r"^ *+(?=.*\|)\|?(?: *+:?-{2,}+:? *+\|?)++ *+$|^│ --[- ┆]*│$", re.M)
_POLARS = re.compile(r"^shape: \(.*\)$(?=\n┌)|^│.*│$(?=\n╞)", re.M)  # the size; the types


def decode(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):  # .xlsx, .ods and .numbers; .xls
        raise ValueError(
            "this is a spreadsheet workbook or another archive: save as CSV (or, from NumPy, .npy)"
        )
    even, odd, encoding = data[:4096:2].count(0), data[1:4096:2].count(0), "UTF-8"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)):
        encoding = json.detect_encoding(data)  # which reads the mark, of UTF-16 or UTF-32
    elif abs(even - odd) > len(data[:4096]) / 4:  # with no mark, UTF-16 shows in its zeros
        encoding = "UTF-16-LE" if odd > even else "UTF-16-BE"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Windows code pages agree on digits, dashes and spaces, so only names can come out wrong.
        text = data.decode("cp1252", "replace")
    if re.search("[\0-\b]", text[:4096]) or data.startswith(b"MATLAB 5"):
        raise ValueError("this is binary data or damaged text: save the rewards as CSV or .npy")
    return text


def plain(text: str) -> str:
    """Text with one kind of line end, minus sign and space."""
    for fancy, simple in _PLAIN.items():
        text = text.replace(fancy, simple)
    if "```" in text:  # a Markdown fence, copied along with what it holds
        text = re.sub(r"(?m)^```\w* *$", "", text)
    if _BARS.search(text, 0, 2000):
        text = re.sub(r"(?m)^.*[|│─═].*$", _unboxed, _POLARS.sub("#", text))
    return text.removesuffix("\x1a")  # DOS ends a file so


def _unboxed(match: re.Match[str]) -> str:
    """A line of a Markdown or polars table with tabs for bars, and a rule as a comment."""
    line = match[0].strip()
    if _BARS.fullmatch(line) or line[0] in "┌╞└":
        return "#"
    cells = re.split(r"(?<!\\)[|│┆]", line.removeprefix("|").removesuffix("|").strip("│"))
    return "\t".join(f'"{c}"' if re.search("[ ,;]", c) else c for c in map(str.strip, cells))


def npy_array(data: bytes) -> NDArray[Any]:
    """The vector in a .npy file. Unlike numpy.load, this allocates nothing on the header's word."""
    file = io.BytesIO(data)
    try:
        first = npy.read_magic(file) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    except Exception:  # NumPy lets the errors of Python's own parser through
        raise ValueError("the .npy header is damaged") from None
    if dtype.kind not in "fiub":
        raise ValueError(f"the .npy file holds {dtype.name} values; only real numbers are read")
    size = math.prod(shape)
    if size > MAX_ROUNDS:
        raise ValueError(f"the .npy array has more than {MAX_ROUNDS:,} rounds, the limit")
    if sum(side > 1 for side in shape) > 1:
        raise ValueError(f"the .npy array has shape {shape}: save one column, such as x = w - v")
    if size * dtype.itemsize != len(data) - file.tell():
        raise ValueError(f"the .npy file does not hold the {size:,} numbers that its header names")
    return np.frombuffer(data, dtype, size, file.tell())
