"""JSON and JSON Lines."""

import json
import re
from dataclasses import replace
from typing import Any

from depthviz.io import limits
from depthviz.io.formats import geojson
from depthviz.io.formats.workbooks import read_grid
from depthviz.io.tables.table import ReadOptions, Table, cell_text, typed_column
from depthviz.support.checks import InputError

START = re.compile(r'(?:\s*(?:#|//|```).*\n)*+\s*(?=\{\s*["}]|\[\s*([\[{"\]]|null|-?[0-9.]+\s*,))')


def read_json(text: str, options: ReadOptions) -> Table:
    """Read a JSON table, past any comment lines or the opening fence of a pasted code block."""
    start = found.end() if (found := START.match(text)) else 0
    limits.check_shape(max(text.count("\n{") + text.startswith("{", start), text.count("\n[")), 1)  # a row a line
    limits.check_cells(text.count(","), most=limits.MAX_JSON_VALUES, what="JSON")
    text = text.rstrip().removesuffix("```")
    limits.check_shape(max(text.count("{"), text.count("[")) // 4, 1)  # a rough count, ahead of the parse
    decoder = json.JSONDecoder()
    documents = []
    at = start
    try:
        while (at := json.decoder.WHITESPACE.match(text, at).end()) < len(text):  # type: ignore[attr-defined]
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
        return _from_json(documents[0] if len(documents) == 1 else documents, options)
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON breaks at line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number that is too long to read.") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply to be a table.") from None


def _from_json(data: Any, options: ReadOptions) -> Table:
    if geojson.is_geojson(data):
        positions, properties = geojson.points_of(data)
        table = _from_json([position | fields for position, fields in zip(positions, properties, strict=True)], options)
        return replace(table, coordinates=geojson.coordinates_in(table.headers, positions))
    if isinstance(data, dict):
        return _from_object(data, options)
    if not isinstance(data, list):
        raise InputError("The JSON holds no table: give a list of rows, or an object of columns.")
    if data and all(isinstance(row, list) for row in data):
        return read_grid(data, options)
    limits.check_shape(len(data), 1)
    records = [_flatten(_as_record(row)) for row in data]
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_shape(len(records), len(names))
    return Table(names, [typed_column([record.get(name) for record in records]) for name in names])


def _as_record(row: Any) -> dict[str, Any]:
    if isinstance(row, dict):
        return row
    return {} if row is None else {"value": row}


def _from_object(data: dict[str, Any], options: ReadOptions) -> Table:
    if data.get("format") == "depthviz-run":
        raise InputError("This is a saved run, not a table: upload it in the app, or open it with `depthviz FILE`.")
    if isinstance(data.get("columns"), list) and isinstance(data.get("data"), list):
        return read_grid([data["columns"], *(_as_list(row) for row in data["data"])], ReadOptions(header=True, skip=0))
    lists = {name: value for name, value in data.items() if isinstance(value, list) and value}
    tables = [name for name, value in lists.items() if isinstance(value[0], list | dict)]
    if len(tables) > 1:
        raise InputError(f"The JSON holds several tables ({', '.join(tables)}): save the one you want on its own.")
    if tables:
        return _from_json(lists[tables[0]], options)
    if len({len(value) for value in lists.values()}) > 1:
        raise InputError(f"The JSON's columns ({', '.join(lists)}) are not all of one length.")
    if lists:
        limits.check_shape(max(map(len, lists.values())), len(lists))
        return Table([cell_text(name) for name in lists], [typed_column(value) for value in lists.values()])
    if not data or not all(isinstance(value, dict) for value in data.values()):
        return _from_json([data], options)
    # pandas writes {column: {row: value}} or {row: {column: value}}; there are more rows than columns.
    keys = list(dict.fromkeys(key for value in data.values() for key in value))
    if len(keys) <= len(data):
        return _from_json([{"id": key, **row} for key, row in data.items()], options)
    limits.check_shape(len(keys), len(data))
    return _from_json([{"id": key, **{name: data[name].get(key) for name in data}} for key in keys], options)


def _as_list(row: Any) -> list[Any]:
    return row if isinstance(row, list) else [row]


def _flatten(record: dict[Any, Any], prefix: str = "") -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        if isinstance(value, list | dict):
            flat.update(_flatten(value if isinstance(value, dict) else dict(enumerate(value, 1)), f"{prefix}{key}."))
        else:
            flat[cell_text(f"{prefix}{key}")] = value
    return flat
