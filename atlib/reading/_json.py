"""JSON tables: records, JSON Lines, an object of columns, and each layout of pandas' to_json."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ._cells import DATE, NUMBER, quote
from ._columns import INDEX, choose, named, take
from ._result import Found

_NEXT = re.compile(r"\S")


def read_json(text: str, column: str | None) -> Found | None:
    if not re.match(r'\s*+\[?\s*+\{\s*+"', text):  # an object, or a list of them
        return None
    found = Found(unit="round")
    table = _columns(_decode(text), column, found, a_line=text.endswith("\n"))
    names, columns = list(table), list(table.values())
    labelled = isinstance(columns[0], list) and not any(map(_numeric, map(_cell, columns[0])))
    picks = choose(names, column, labelled) if names != [""] else [0]
    if strays := [names[i] for i in picks if not isinstance(columns[i], list | dict)]:
        raise ValueError(f"{quote(strays[0])} is not a list of numbers")
    if len({len(columns[i]) for i in picks}) > 1:
        raise ValueError(f"the columns {', '.join(names[i] for i in picks)} differ in length")
    keyed = isinstance(first := columns[picks[0]], dict)
    index = _in_order(first, found) if keyed else [""] * len(first)

    def along_index(cells: Any) -> Iterable[Any]:
        if isinstance(cells, dict) and keyed:
            return (cells.get(key, "") for key in index)
        fits = isinstance(cells, list | dict) and len(cells) == len(index)
        return (cells.values() if isinstance(cells, dict) else cells) if fits else index

    rows = zip(index, *(map(_cell, along_index(cells)) for cells in columns[: max(picks) + 1]))
    return take(found, ["", *names], [i + 1 for i in picks], enumerate(rows, 1))


def _decode(text: str) -> Any:
    """One value, or a list of those that follow one another."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, object_pairs_hook=_unique)
    values, end = [], 0
    try:
        while start := _NEXT.search(text, end):
            value, end = decoder.raw_decode(text, start.start())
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
    match data:
        case list():  # orient="records", or JSON Lines
            records = [row if isinstance(row, dict) else {} for row in data]
            names = dict.fromkeys(name for row in records for name in row)
            return {name: [row.get(name, "") for row in records] for name in names}
        case {"schema": dict(), "data": [{**first}, *_] as records} if first:  # orient="table"
            return _columns(records, column, found)
        case {"columns": [*header], "data": [list(), *_] as rows}:  # orient="split"
            if any(not isinstance(row, list) or len(row) != len(header) for row in rows):
                raise ValueError(f"each row of 'data' must have {len(header)} cell(s)")
            columns = [(_cell(name), list(cells)) for name, *cells in zip(header, *rows)]
            return {"": data.get("index")} | _unique(columns)
        case {"name": _, "index": [*index], "data": [*cells]} if len(data) == 3:  # of a Series
            return {"index": index, "data": cells}
    if not any(isinstance(value, list | dict) for value in data.values()):
        # A flat object is one record if it names the wanted columns, and otherwise a Series.
        only_fields = all(INDEX.fullmatch(name) or name in ["x", "v", "w"] for name in data)
        if named(data, column) and (only_fields or column is not None):
            return _columns([data], column, found)
        if named(data, None) or a_line and not all(map(_numeric, data)):
            found.doubt(1, "each entry was read as a round; if all are one, put the file in [ ]")
        return {"": data}
    if all(isinstance(value, dict) for value in data.values()):
        # Objects in an object are columns, unless two of these signs show rows (orient="index").
        inner = dict.fromkeys(name for row in data.values() for name in row)
        keys_count_rounds = all(map(_numeric, data)) and not all(map(_numeric, inner))
        names_are_inside, several = named(inner, column), len(data) > 1
        if not named(data, column) and keys_count_rounds + names_are_inside + several >= 2:
            return {name: {key: row.get(name, "") for key, row in data.items()} for name in inner}
        if named(data, column) and keys_count_rounds:
            found.doubt(1, f"{quote(column or '')} was read as a column, but may be a row")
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
