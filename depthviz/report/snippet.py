"""A few lines of Python that give the same outliers as the page."""

from depthviz.io.cloud import Cloud


def python_for(cloud: Cloud, *, strictness: float, download: str, uploaded: bool) -> str:
    """Reads the user's own file with the choices that the page used; failing one, the page's CSV download."""
    used = cloud.table.used
    if uploaded and cloud.source is not None:
        file, remark = cloud.name, ""
        options = {name: value for name, value in vars(used).items() if value is not None}
    else:
        file, remark = download, "# The file is this page's CSV download.\n"
        options = {"decimal": used.decimal} if used.decimal else {}
    columns: list[str] | list[int] = cloud.columns
    if file == download and any(name.startswith(tuple("=+-@")) for name in cloud.columns):
        columns = [cloud.table.names.index(name) for name in cloud.columns]  # the download puts ' before such names
    arguments = ", ".join([repr(file), repr(columns), *(f"{name}={value!r}" for name, value in options.items())])
    return (
        f"import depthviz as dv\n\n{remark}cloud = dv.read_points({arguments})\n"
        f"found = dv.find_outliers(cloud.points, strictness={strictness!r})\n"
        "print(cloud.rows[found.flagged])"
    )
