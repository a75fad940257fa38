"""The `depth` command: the depth of every row."""

from argparse import Namespace

from depthviz.cli.cluster import executor_for
from depthviz.cli.reading import about, read_cloud, tell
from depthviz.cli.terminal import ProgressLine, show
from depthviz.depths import DEPTHS
from depthviz.io.writing import writer
from depthviz.io.writing.text_files import to_csv
from depthviz.planning.table_depths import table_depths
from depthviz.planning.wide_tables import EXACT_SECONDS
from depthviz.report.depth_notes import about_depths, wide_table_warning, would_all_tie
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers


def run(args: Namespace) -> None:
    cloud = read_cloud(args)
    notes: list[str] = []
    kind = args.kind or "simplicial"
    is_wide = len(cloud.columns) > 3
    epsilon = 0 if args.epsilon is None and not is_wide else args.epsilon
    if kind == "simplicial" and (tie := would_all_tie(cloud.points)):
        tell(notes, Note(f"{tie} Projection, spatial or Mahalanobis depth tells such rows apart.", kind=""))
    with executor_for(args.scheduler) as executor:
        workers = Workers(executor, ProgressLine())
        seconds = EXACT_SECONDS if epsilon is None else None
        method = args.exact_method or "sweep"
        depths = table_depths(cloud.points, workers, kind=kind, method=method, epsilon=epsilon, seconds=seconds)
    if depths.error or not DEPTHS[kind].is_exact:
        tell(notes, about_depths(depths._replace(unheld=0), kind))
    if is_wide:
        tell(notes, wide_table_warning(depths))
    if args.json:
        values = {"depths": depths.values.tolist(), "rows": cloud.rows.tolist(), "epsilon": depths.error}
        show({**values, "kind": kind, **about(cloud, notes)})
    else:
        show(to_csv(writer.with_results(cloud, {"depth": depths.values})))
