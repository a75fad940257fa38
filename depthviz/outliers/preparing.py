"""What is settled before any rule sees the rows: maps, wrapped longitudes, and one point that fills the table."""

import re

import numpy as np

from depthviz.geometry.outlyingness import are_few
from depthviz.support.arrays import Floats
from depthviz.support.wording import coordinates

_LATITUDE = re.compile(r"(?i)(.*[ _.])?lat(itude)?([ _.(].*)?")
_LONGITUDE = re.compile(r"(?i)(.*[ _.])?(lon|lng|long|longitude)([ _.(].*)?")


def map_lengths(rows: Floats, names: list[str]) -> Floats | None:
    """If the two columns are a latitude and a longitude: how long a degree of each is."""
    if len(names) != 2:
        return None
    for north in (0, 1):
        if _LATITUDE.fullmatch(names[north]) and _LONGITUDE.fullmatch(names[1 - north]):
            latitude = np.median(np.abs(rows[:, north]))
            return np.roll([1, np.cos(np.radians(latitude))], north) if latitude < 89 else None
    return None


def find_seams(rows: Floats, names: list[str]) -> dict[int, float]:
    """For each column of longitudes that crosses its own end: the value below which 360 is to be added."""
    seams = {}
    for k, values in enumerate(rows.T):
        low, high = values.min(), values.max()
        named = _LONGITUDE.fullmatch(names[k]) and low >= 0 and high <= 360
        if (named or (low >= -180 and high <= 180)) and high / 2 - low / 2 > 175:
            rising = np.sort(values)
            widest = np.diff(rising).argmax()
            ends = np.quantile(values, [0.02, 0.98])
            if rising[widest + 1] - rising[widest] > 90 and ends[1] - ends[0] > 340:
                seams[k] = (rising[widest] + rising[widest + 1]) / 2
    return seams


def unwrapped(rows: Floats, seams: dict[int, float]) -> Floats:
    rows = rows.copy() if seams else rows
    for k, seam in seams.items():
        rows[rows[:, k] < seam, k] += 360
    return rows


def find_pile(rows: Floats) -> tuple[Floats, int] | None:
    """A point that a tenth of the rows share, and far more of them than any other; and their number."""
    points, counts = np.unique(rows[:: max(1, len(rows) // 5000)], axis=0, return_counts=True)
    if len(points) < 8 or counts.max() < max(counts.sum() / 10, 5 * np.sort(counts)[-2]):
        return None
    point = points[counts.argmax()]
    return point, int((rows == point).all(axis=1).sum())


def is_set_aside(count: int, n: int, d: int) -> bool:
    """From here on a pile would squeeze every spread to nothing."""
    return count > 0.4 * n and n - count > d + 1 and not are_few(n - count, n)


def pile_note(point: Floats, count: int, *, set_aside: bool) -> str:
    note = f"{count:,} rows are the same point, {coordinates(point)}"
    note += ", and the others are judged without them." if set_aside else "."
    codes = ",".join(f"{value:.15g}" for value in dict.fromkeys(point.tolist()))
    return f"{note} If it stands for no value, leave it out with --missing {codes}."
