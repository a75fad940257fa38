"""The real data sets that ship with the package, as exported from R's packages."""

import dataclasses
from functools import cache
from pathlib import Path
from typing import NamedTuple

from depthviz.cloud import Cloud
from depthviz.support import checks

FOLDER = Path(__file__).parent / "examples"


class Example(NamedTuple):
    title: str
    about: str
    credit: str
    columns: tuple[str, ...]


EXAMPLES = {
    "faithful": Example(
        "Old Faithful",
        "Length of 272 eruptions of the geyser and the wait between them, in minutes.",
        "Azzalini and Bowman (1990); Härdle (1991)",
        ("eruptions", "waiting"),
    ),
    "stars": Example(
        "Stars",
        "Temperature and brightness of 47 stars in the cluster CYG OB1. Four are giants.",
        "Rousseeuw and Leroy (1987)",
        ("log_temperature", "log_light"),
    ),
    "animals": Example(
        "Animals",
        "Body and brain weight of 65 species, three of them dinosaurs.",
        "Rousseeuw and Leroy (1987); Weisberg (1985)",
        ("log10_body_kg", "log10_brain_g"),
    ),
    "hbk": Example(
        "Hawkins–Bradu–Kass (3D)",
        "75 constructed points. The first 14 are outliers that mask one another.",
        "Hawkins, Bradu and Kass (1984)",
        ("X1", "X2", "X3"),
    ),
    "iris": Example(
        "Iris (3D)",
        "Sepals and petals of 150 flowers of three species, in centimetres.",
        "Anderson (1935); Fisher (1936)",
        ("sepal_length", "sepal_width", "petal_length"),
    ),
    "quakes": Example(
        "Fiji earthquakes",
        "Where 1,000 earthquakes near Fiji struck.",
        "Harvard PRIM-H project, from John Woodhouse",
        ("longitude", "latitude"),
    ),
    "bushfire": Example(
        "Bushfire (5 columns)",
        "Satellite readings in five bands of 38 pixels, taken to locate the scars of a fire.",
        "Campbell (1989), by way of R's robustbase",
        ("band_1", "band_2", "band_3", "band_4", "band_5"),
    ),
    "wood": Example(
        "Wood (5 columns)",
        "Five anatomical factors of 20 samples of wood. Rows 4, 6, 8 and 19 were replaced by outliers.",
        "Rousseeuw and Leroy (1987), by way of R's robustbase",
        ("x1", "x2", "x3", "x4", "x5"),
    ),
    "notes": Example(
        "Forged notes (6 columns)",
        "Six lengths of 100 forged Swiss banknotes, in millimetres. Fifteen stand apart from the others.",
        "Flury and Riedwyl (1988), by way of R's mclust",
        ("length", "left", "right", "bottom", "top", "diagonal"),
    ),
}


def example(name: str) -> Cloud:
    """One of the data sets that come with depthviz, in the columns that the app shows.

    Parameters
    ----------
    name : {"faithful", "stars", "animals", "hbk", "iris", "quakes", "bushfire", "wood", "notes"}

    Returns
    -------
    Cloud

    Examples
    --------
    >>> stars = example("stars")
    >>> stars.columns, stars.points.shape
    (['log_temperature', 'log_light'], (47, 2))
    """
    checks.choice(EXAMPLES, name, "example")
    return load_example.__wrapped__(name)  # not from the cache, since the caller may change it


@cache
def load_example(name: str, columns: tuple[str, ...] = ()) -> Cloud:
    from depthviz.io.reader import read_points  # it needs Arrow, which the first screen does without

    entry = EXAMPLES[name]
    cloud = read_points(FOLDER / f"{name}.csv", columns or entry.columns)
    return dataclasses.replace(cloud, name=entry.title, notes=[])
