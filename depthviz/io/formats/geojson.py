"""The points of a GeoJSON document, as rows."""

from collections.abc import Iterator
from typing import Any

from depthviz.support.checks import InputError

_AXES = ("longitude", "latitude", "elevation")
_KEYS = {"FeatureCollection": "features", "Feature": "geometry", "GeometryCollection": "geometries"}
_SHAPES = ("Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon")
Row = dict[str, Any]


def is_geojson(data: Any) -> bool:
    first = data[0] if isinstance(data, list) and data else data
    kind = first.get("type") if isinstance(first, dict) else None
    return isinstance(kind, str) and (_KEYS.get(kind) in first or (kind in _SHAPES and "coordinates" in first))


def points_of(data: Any) -> tuple[list[Row], list[Row]]:
    """Each point's place and properties. A feature without a geometry is a row without a place."""
    found = list(_walk(data, {}))
    return [position for position, _ in found], [properties for _, properties in found]


def coordinates_in(headers: list[str], positions: list[Row]) -> tuple[int, ...]:
    """The columns that are the points. The elevation is one only if every place has it, and it varies."""
    heights = {repr(position.get(_AXES[2])) for position in positions if position[_AXES[0]] is not None}
    axes = _AXES if len(heights) > 1 and "None" not in heights else _AXES[:2]
    return tuple(headers.index(axis) for axis in axes if axis in headers)


def _walk(node: Any, properties: Row) -> Iterator[tuple[Row, Row]]:
    if isinstance(node, list):
        for part in node:
            yield from _walk(part, properties)
    elif node is None:
        yield dict.fromkeys(_AXES[:2]), properties
    elif not is_geojson(node):
        raise InputError("The GeoJSON holds something that is neither a feature nor a geometry.")
    elif node["type"] in _KEYS:
        listed = node.get("properties") if node["type"] == "Feature" else None
        if isinstance(listed, dict):
            properties = {f"{key} (property)" if key in _AXES else key: value for key, value in listed.items()}
        yield from _walk(node[_KEYS[node["type"]]], properties)
    elif node["type"] in _SHAPES[:2]:
        positions = [node["coordinates"]] if node["type"] == "Point" else node["coordinates"]
        if not isinstance(positions, list) or not all(isinstance(position, list) for position in positions):
            raise InputError("The GeoJSON has a point whose coordinates are not a list.")
        for position in positions:
            yield dict.fromkeys(_AXES[:2]) | dict(zip(_AXES, position, strict=False)), properties
    else:
        shapes = "polygons" if "Polygon" in node["type"] else "lines"
        raise InputError(f"The GeoJSON holds {shapes}, and only points are read: export their centroids or vertices.")
