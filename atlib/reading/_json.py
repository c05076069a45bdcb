"""JSON tables: records, JSON Lines, an object of columns, and each layout of pandas' to_json."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ._cells import DATE, NUMBER, quote
from ._columns import INDEX, choose, named, take
from ._result import Found

_START = re.compile(r'\s*+\[?\s*+\{\s*+"')
_SPACE = re.compile(r"\s*")


def read_json(text: str, column: str | None) -> Found | None:
    if not _START.match(text):
        return None
    found = Found(unit="round")
    table = _columns(_decode(text), column, found, a_line=text.endswith("\n"))
    names = list(table)
    lists = [name for name in names if isinstance(table[name], list | dict)]
    labels = isinstance(lead := table[names[0]], list) and not any(map(_numeric, map(_cell, lead)))
    picks = choose(names, column, int(labels)) if names != [""] else [0]
    if stray := [names[i] for i in picks if names[i] not in lists]:
        raise ValueError(f"{quote(stray[0])} is not a list of numbers")
    model = table[names[picks[0]]]
    if len({len(table[names[i]]) for i in picks}) > 1:
        raise ValueError(f"the columns {', '.join(names[i] for i in picks)} differ in length")
    index = _in_order(model, found) if isinstance(model, dict) else [""] * len(model)

    def cells(i: int) -> Iterable[Any]:
        values = table[names[i]]
        if isinstance(values, dict) and isinstance(model, dict):
            return (values.get(key, "") for key in index)
        fits = isinstance(values, list | dict) and len(values) == len(model)
        return (values.values() if isinstance(values, dict) else values) if fits else index

    rows = zip(index, *(map(_cell, cells(i)) for i in range(max(picks) + 1)))
    return take(found, ["", *names], [i + 1 for i in picks], enumerate(rows, 1))


def _decode(text: str) -> Any:
    """One value, or a list of those that follow one another."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, object_pairs_hook=_unique)
    values, end = [], 0
    try:
        while (space := _SPACE.match(text, end)) and space.end() < len(text):
            value, end = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    if len(values) > 1 and not all(isinstance(value, dict) for value in values):
        raise ValueError("the file holds several JSON tables; keep one")
    return values if len(values) > 1 else values[0]


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(result := dict(pairs)) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the JSON has the name {quote(name)} twice; rename one")
    return result


def _columns(data: Any, column: str | None, found: Found, a_line: bool = False) -> dict[str, Any]:
    """Any layout as name → cells, which are a list or keyed by the index."""
    if isinstance(data, list):
        records = [row if isinstance(row, dict) else {} for row in data]
        names = dict.fromkeys(name for row in records for name in row)
        return {name: [row.get(name, "") for row in records] for name in names}
    match data:
        case {"schema": dict(), "data": [{**first}, *_] as records} if first:
            return _columns(records, column, found)
        case {"columns": [*header], "data": [list(), *_] as rows}:
            if any(not isinstance(row, list) or len(row) != len(header) for row in rows):
                raise ValueError(f"each row of 'data' must have {len(header)} cell(s)")
            columns = [(_cell(name), list(cells)) for name, *cells in zip(header, *rows)]
            return {"": data.get("index")} | _unique(columns)
        case {"name": _, "index": [*index], "data": [*cells]} if len(data) == 3:
            return {"index": index, "data": cells}
    if not any(isinstance(value, list | dict) for value in data.values()):
        fields = all(INDEX.fullmatch(name) or name in ["x", "v", "w"] for name in data)
        if named(data, column) and (fields or column is not None):
            return _columns([data], column, found)  # JSON Lines with a single line
        if named(data, None) or a_line and not all(map(_numeric, data)):
            found.doubt(1, "each entry was read as a round; if all are one, put the file in [ ]")
        return {"": data}
    if all(isinstance(value, dict) for value in data.values()):
        inner = dict.fromkeys(name for row in data.values() for name in row)
        counted = all(map(_numeric, data)) and not all(map(_numeric, inner))
        if named(data, column):
            if counted:
                found.doubt(1, f"{quote(column or '')} was read as a column, but may be a row")
        elif named(inner, column) and (counted or len(data) > 1) or counted and len(data) > 1:
            return {name: {key: row.get(name, "") for key, row in data.items()} for name in inner}
    return dict(data)


def _in_order(cells: dict[str, Any], found: Found) -> list[str]:
    """The keys as they stand, unless a writer sorted them as text: 0, 1, 10, 11, 2."""
    keys = list(cells)
    if keys == sorted(keys) and all(map(NUMBER.fullmatch, keys)):
        for start in (0, 1):
            if set(count := [str(start + i) for i in range(len(keys))]) == set(keys):
                return count
        if all(key.isdigit() for key in keys) and keys != sorted(keys, key=len):
            found.doubt(1, "the index is sorted as text, and the rounds were read in that order")
    return keys


def _numeric(text: str) -> bool:
    return bool(NUMBER.fullmatch(text) or DATE.fullmatch(text))


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value)
