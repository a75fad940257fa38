"""Latitudes and longitudes: how long a degree is, and longitudes that wrap around."""

import re
from dataclasses import replace

import numpy as np

from depthviz.cloud import Cloud
from depthviz.support.arrays import Floats

_LATITUDE = re.compile(r"(?i)(.*[ _.])?lat(itude)?([ _.(].*)?")
_LONGITUDE = re.compile(r"(?i)(.*[ _.])?(lon|lng|long|longitude)([ _.(].*)?")


def map_lengths(rows: Floats, names: list[str]) -> Floats | None:
    """The length of a degree of each column, if the two are a latitude and a longitude."""
    if len(names) != 2:
        return None
    for north in (0, 1):
        if _LATITUDE.fullmatch(names[north]) and _LONGITUDE.fullmatch(names[1 - north]):
            latitude = np.nanmedian(np.abs(rows[:, north]))
            return np.roll([1, np.cos(np.radians(latitude))], north) if latitude < 89 else None
    return None


def find_seams(rows: Floats, names: list[str]) -> dict[int, float]:
    """The value below which 360 is to be added, for each column of longitudes that crosses its own end."""
    seams = {}
    for k, column in enumerate(rows.T):
        values = column[~np.isnan(column)]
        if len(values) < 2:
            continue
        low, high = values.min(), values.max()
        named = _LONGITUDE.fullmatch(names[k]) and low >= 0 and high <= 360
        if (named or (low >= -180 and high <= 180)) and high / 2 - low / 2 > 175:
            rising = np.sort(values)
            widest = np.diff(rising).argmax()
            ends = np.quantile(values, [0.02, 0.98])
            # Rows crowd both ends of the circle, and a quarter of it between them is empty.
            if rising[widest + 1] - rising[widest] > 90 and ends[1] - ends[0] > 340:
                seams[k] = (rising[widest] + rising[widest + 1]) / 2
    return seams


def unwrapped(rows: Floats, seams: dict[int, float]) -> Floats:
    rows = rows.copy() if seams else rows
    for k, seam in seams.items():
        rows[rows[:, k] < seam, k] += 360
    return rows


def seam_note(name: str) -> str:
    return f"The longitudes in {name} seem to wrap around, so they are measured across the jump."


def _named_seams(cloud: Cloud) -> dict[int, float]:
    seams = {} if cloud.is_scan else find_seams(cloud.points, cloud.columns)
    return {k: seam for k, seam in seams.items() if _LONGITUDE.fullmatch(cloud.columns[k])}


def with_joined_longitudes(cloud: Cloud) -> Cloud:
    """Join longitudes across the date line, so that depths hold there. The cloud's last notes say what was done."""
    seams = _named_seams(cloud)
    if not seams:
        return cloud
    notes = [
        f"{seam_note(cloud.columns[k])} Those below {seam:.0f} are taken as 360 more." for k, seam in seams.items()
    ]
    by_row = np.full((cloud.rows.max(), len(cloud.columns)), np.nan)
    by_row[cloud.rows - 1] = cloud.points
    unjoined = {cloud.columns[k]: by_row[:, k].copy() for k in seams}
    return replace(cloud, points=unwrapped(cloud.points, seams), unjoined=unjoined, notes=[*cloud.notes, *notes])


def with_written_longitudes(cloud: Cloud) -> Cloud:
    """The cloud with its longitudes as its file has them. The outlier rules join them on their own."""
    if not cloud.unjoined:
        return cloud
    points = cloud.points.copy()
    for name in cloud.unjoined.keys() & set(cloud.columns):
        joined, written = points[:, cloud.columns.index(name)], cloud.unjoined[name][cloud.rows - 1]
        np.copyto(joined, written, where=joined == written + 360)
    return replace(cloud, points=points, unjoined={})
