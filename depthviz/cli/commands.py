"""What each subcommand does: read the file, call the library, print."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np

from depthviz import api
from depthviz.cli.cluster import executor_for
from depthviz.cli.terminal import ProgressLine, check_target, note, printable, show, write
from depthviz.engine.records import Run
from depthviz.engine.schedules import NO_GUARANTEE, is_guaranteed
from depthviz.engine.tasks import LStatistic, Median, Ranking
from depthviz.experiments import reproduce as experiments
from depthviz.io import saved_runs, writer
from depthviz.io.cloud import Cloud
from depthviz.io.reader import read_bytes, read_points
from depthviz.options.questions import QUESTIONS
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.summary import result_columns, table_depths
from depthviz.report import narration
from depthviz.report.durations import slow_warning
from depthviz.support.checks import InputError
from depthviz.support.parallel import Work
from depthviz.support.wording import coordinates, counted

_READ_FLAGS = ("label", "sheet", "encoding", "delimiter", "decimal", "header", "skip")


def _read(args: Namespace, data: bytes | None = None) -> Cloud:
    source = args.file if data is None else data
    cloud = read_points(source, args.columns, **{name: getattr(args, name) for name in _READ_FLAGS})
    for text in cloud.notes:
        note(text)
    note(f"Using {counted(len(cloud.rows), 'row')} of {', '.join(cloud.columns)}.")
    return cloud


def _task(args: Namespace, n: int) -> Any:
    if getattr(args, "weights", None):
        return LStatistic(read_points(args.weights).points, args.epsilon)
    if not getattr(args, "sizes", None):
        return QUESTIONS[args.question].build(n, vars(args))
    if not all(size.strip().isdecimal() for size in args.sizes.split(",")):
        raise InputError(f"--sizes must be whole numbers separated by commas, not '{args.sizes}'.")
    return Ranking([int(size) for size in args.sizes.split(",")], args.epsilon)


def _solve(args: Namespace, cloud: Cloud, task: Any) -> Run:
    method = getattr(args, "exact_method", "sweep")
    if not is_guaranteed(args.schedule, "elimination"):
        note(NO_GUARANTEE)
    n, d = cloud.points.shape
    if warning := slow_warning(args.kind, n, d, task, method=method):
        note(f"{warning[0]} Ctrl-C stops it." + (f" To try that, add --epsilon {warning[1]}." if warning[1] else ""))
    with executor_for(getattr(args, "scheduler", None)) as executor:
        given = (cloud.points, task, args.kind, args.delta, args.seed, args.schedule)
        return api.solve(*given, exact_method=method, switch=args.switch, executor=executor, progress=ProgressLine())


def ask(args: Namespace) -> None:
    check_target(args.save, args.file)
    cloud = _read(args)
    run = _solve(args, cloud, _task(args, len(cloud.points)))
    if args.save:
        write(args.save, saved_runs.save_run(run, cloud))
    if args.json:
        show(_answer_json(run, cloud))
        return
    lines = [narration.answer(run, cloud)]
    if run.groups:
        lines += [f"Group {k}: {' '.join(map(str, cloud.rows[group]))}" for k, group in enumerate(run.groups, 1)]
    elif len(run.selected) == 1:
        lines.append(f"Point: {coordinates(run.location)}")
    elif run.value is None:
        lines.append(f"Rows: {' '.join(map(str, cloud.rows[run.selected]))}")
    show("".join(f"{printable(line)}\n" for line in lines))
    note(
        f"{counted(len(run.rounds), 'round')}, "
        f"at {run.cost / run.n / run.exact_cost:.0%} of the cost of computing every depth exactly."
    )


def _answer_json(run: Run, cloud: Cloud) -> dict[str, Any]:
    setup = run.setup
    return {
        "rows": cloud.rows[run.selected].tolist(),
        "point": None if run.location is None else run.location.tolist(),
        "labels": [cloud.labels[i] for i in run.selected] if cloud.labels else None,
        "groups": [cloud.rows[group].tolist() for group in run.groups] if run.groups else None,
        "value": run.value,
        "ties": [tie._asdict() for tie in run.ties],
        "rounds": len(run.rounds),
        "cost": run.cost,
        "exact_all_cost": run.n * run.exact_cost,
        **{name: getattr(setup, name) for name in ("kind", "delta", "seed", "schedule")},
        "guaranteed": setup.is_guaranteed,
        **_about(cloud),
    }


def _about(cloud: Cloud) -> dict[str, Any]:
    return {"n": len(cloud.rows), "columns": cloud.columns, "notes": cloud.notes}


def depth(args: Namespace) -> None:
    cloud = _read(args)
    with executor_for(args.scheduler) as executor:
        depths = api.depth(
            cloud.points, args.kind, exact_method=args.exact_method, executor=executor, progress=ProgressLine()
        )
    if args.json:
        show({"depths": depths.tolist(), "rows": cloud.rows.tolist(), "kind": args.kind, **_about(cloud)})
    else:
        show(writer.to_csv(writer.with_results(cloud, {"depth": depths})))


def outliers(args: Namespace) -> None:
    check_target(args.out, args.file)
    cloud = _read(args)
    found = find_outliers(cloud.points, args.strictness, args.seed, progress=ProgressLine())
    for text in found.notes:
        note(text)
    if args.json:
        scores = {"outlyingness": found.outlyingness.tolist(), "all_rows": cloud.rows.tolist(), "cutoff": found.cutoff}
        show({"rows": cloud.rows[found.flagged].tolist(), **scores, **_about(cloud)})
    else:
        worst = found.flagged[np.argsort(-found.outlyingness[found.flagged], kind="stable")]
        lines = [f"Flagged {len(worst):,} of {len(cloud.rows):,} rows, at outlyingness above {found.cutoff:.3g}."]
        lines += [f"{cloud.describe(i)}: {found.outlyingness[i]:.3g}" for i in worst]
        show("".join(f"{printable(line)}\n" for line in lines))
    if args.out:
        depths = table_depths(cloud.points, Work(progress=ProgressLine()))
        note(depths.note)
        table = writer.with_results(cloud, result_columns(found, depths.values))
        write(args.out, writer.to_excel(table) if args.out.lower().endswith(".xlsx") else writer.csv_file(table))


def export(args: Namespace) -> None:
    from depthviz.player.export import page_html

    check_target(args.out, args.file)
    data = read_bytes(args.file)
    if saved_runs.is_run_file(data):
        run, cloud = saved_runs.open_run(data)
    else:
        cloud = _read(args, data)
        run = _solve(args, cloud, Median())
    write(args.out, page_html(run, cloud).encode())


def reproduce(args: Namespace) -> None:
    file = Path(args.out) / ("quick.json" if args.quick else "results.json")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        results = experiments.reproduce(quick=args.quick, file=file, progress=ProgressLine())
    except OSError as error:
        raise InputError(f"Cannot write to '{args.out}': {(error.strerror or 'it is not writable').lower()}.") from None
    report = f"{experiments.markdown_table(results)}\n\n{experiments.provenance(results)}\n"
    write(file.with_suffix(".md"), report.encode())
    show(report)
