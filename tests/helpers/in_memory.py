"""Files that exist only in memory."""

import io

import depthviz as dv


def written(write):
    out = io.BytesIO()
    write(out)
    return out.getvalue()


def read(data, *columns, **options):
    return dv.read_points(data.encode() if isinstance(data, str) else data, *columns, **options)


def cleaning_of(*given, **options):
    """The object behind `dv.clean`'s result, which the page and the command use."""
    return dv.clean(*given, **options)._cleaning
