"""A few lines of Python that give the same outliers as the page."""

from collections.abc import Mapping

from depthviz.cloud import Cloud
from depthviz.io.tables.whole_table import table_of


def python_for(
    cloud: Cloud, *, options: Mapping[str, object], group: str, download: str, uploaded: bool, missing: str = ""
) -> str:
    """Reads the user's own file with the choices that the page used; failing one, the page's CSV download."""
    used = table_of(cloud).used
    if uploaded and cloud.source is not None:
        file = cloud.name
        remark = ""
        reading = {name: value for name, value in vars(used).items() if value is not None}
    else:
        file = download
        remark = "# The file is this page's CSV download.\n"
        reading = {"decimal": used.decimal} if used.decimal else {}
    columns: list[str] | list[int] = cloud.columns
    if file == download and any(name.startswith(tuple("=+-@")) for name in cloud.columns):
        columns = [table_of(cloud).names.index(name) for name in cloud.columns]  # the download puts ' before such names
    if missing:
        reading["missing"] = missing
    if cloud.has_missing:
        reading["keep_gaps"] = True
    arguments = ", ".join([repr(file), repr(columns), *_keywords(reading)])
    if group:
        remark += f"groups = dv.read_points({arguments}, label={group!r}).labels\n"
    finding = ", ".join(["cloud", *_keywords(options), *(["groups=groups"] if group else [])])
    return (
        f"import depthviz as dv\n\n{remark}cloud = dv.read_points({arguments})\n"
        f"found = dv.find_outliers({finding})\nprint(cloud.rows[found.flagged])"
    )


def _keywords(options: Mapping[str, object]) -> list[str]:
    return [f"{name}={value!r}" for name, value in options.items()]
