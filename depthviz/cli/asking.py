"""The commands that ask a question of the depths, or list them."""

from argparse import Namespace
from typing import Any

from depthviz import api
from depthviz.cli.cluster import executor_for
from depthviz.cli.reading import about, groups_of, read_cloud, tell
from depthviz.cli.terminal import ProgressLine, check_target, note, show, show_lines, write
from depthviz.depths import DEPTHS
from depthviz.engine.records import Run
from depthviz.engine.schedules import NO_GUARANTEE, is_guaranteed
from depthviz.engine.tasks import LStatistic, Ranking
from depthviz.io import saved_runs, writer
from depthviz.io.cloud import Cloud
from depthviz.io.reader import read_points
from depthviz.options.questions import QUESTIONS
from depthviz.outliers.table_depths import affordable_tolerance, is_quick, table_depths
from depthviz.report import narration
from depthviz.report.depth_notes import about_depths, cannot_tell, median_warning
from depthviz.report.durations import slow_warning
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.parallel import Work
from depthviz.support.wording import coordinates, counted

_EXACT_SECONDS = 60  # of one core: past 3D, longer exact work gives way to sampling unless ε is given
_SAMPLING_SECONDS = 20


def ask(args: Namespace) -> None:
    check_target(args.save, args.file)
    cloud, notes = read_cloud(args), list[str]()
    if args.group:
        _ask_by_group(args, cloud, notes)
        return
    run = solve(args, cloud, notes)
    if args.save:
        write(args.save, saved_runs.save_run(run, cloud))
    if args.json:
        show(_answer_json(run, cloud) | about(cloud, notes))
        return
    show_lines(_answer_lines(run, cloud))
    share = run.cost / run.n / run.exact_cost
    note(f"{counted(len(run.rounds), 'round')}, at {share:.0%} of the cost of computing every depth exactly.")


def _ask_by_group(args: Namespace, cloud: Cloud, notes: list[str]) -> None:
    if args.save:
        raise InputError("--save keeps one run, so it cannot go with --group.")
    answers: dict[object, dict[str, Any]] = {}
    lines, least = [], len(cloud.columns) + 1
    for name, members in checks.as_groups(groups_of(cloud, args, notes), len(cloud.rows)).items():
        part = cloud.part(members)
        if len(members) < least:
            tell(
                notes,
                f"The group '{name}' is too small for a median: it has {counted(len(members), 'row')} of {least}.",
            )
            continue
        run = solve(args, part, notes)
        answers[name] = _answer_json(run, part) | {"n": len(members)}
        lines += [f"{name} ({counted(len(members), 'row')}): {' '.join(_answer_lines(run, part))}"]
    if not answers:
        raise InputError(f"Every group of '{args.group}' has under {least} rows, so none has a median.")
    if args.json:
        show(
            {
                "by_group": answers,
                "rows": sorted(row for own in answers.values() for row in own["rows"]),
                **about(cloud, notes),
            }
        )
    else:
        show_lines(lines)


def solve(args: Namespace, cloud: Cloud, notes: list[str]) -> Run:
    (n, d), method = cloud.points.shape, args.exact_method
    checks.enough_points(cloud.points, DEPTHS[args.kind].fewest_points(d))
    task = _task(Namespace(**vars(args) | {"epsilon": _tolerance(args, cloud, notes)}), n)
    if not is_guaranteed(args.schedule, args.strategy):
        note(NO_GUARANTEE)
    if slow := slow_warning(args.kind, n, d, task, method=method, strategy=args.strategy):
        flags = [
            *(["--strategy champion"] if slow.champion else []),
            *([f"--epsilon {slow.epsilon}"] if slow.epsilon else []),
        ]
        note(f"{slow.text} Ctrl-C stops it." + (f" To try that, add {' or '.join(flags)}." if flags else ""))
    with executor_for(args.scheduler) as executor:
        options = {name: getattr(args, name) for name in ("kind", "delta", "seed", "schedule", "switch", "strategy")}
        run = api.solve(cloud.points, task, **options, exact_method=method, executor=executor, progress=ProgressLine())
    tell(notes, median_warning(run, cloud))
    if d > 3 and args.kind in ("simplicial", "burr"):
        outermost = table_depths(cloud.points, Work(), seconds=2).outermost
        tell(notes, cannot_tell(outermost) if outermost > 0.5 else "")
    return run


def _tolerance(args: Namespace, cloud: Cloud, notes: list[str]) -> float:
    if args.epsilon is not None or len(cloud.columns) <= 3:
        return float(args.epsilon or 0)
    bound = DEPTHS[args.kind](cloud.points, method=args.exact_method)
    if not bound.sampled or is_quick(bound, args.kind, _EXACT_SECONDS):
        return 0
    epsilon = affordable_tolerance(bound, _SAMPLING_SECONDS)
    tell(
        notes, f"Exact depths would take too long, so the answer is to within ε = {epsilon:g}; --epsilon sets another."
    )
    return epsilon


def _task(args: Namespace, n: int) -> Any:
    if args.weights:
        return LStatistic(read_points(args.weights).points, args.epsilon)
    if not args.sizes:
        return QUESTIONS[args.question].build(n, vars(args))
    if not all(size.strip().isdecimal() for size in args.sizes.split(",")):
        raise InputError(f"--sizes must be whole numbers separated by commas, not '{args.sizes}'.")
    return Ranking([int(size) for size in args.sizes.split(",")], args.epsilon)


def _answer_lines(run: Run, cloud: Cloud) -> list[str]:
    lines = [narration.answer(run, cloud)]
    if run.groups:
        lines += [f"Group {k}: {' '.join(map(str, cloud.rows[group]))}" for k, group in enumerate(run.groups, 1)]
    elif len(run.selected) == 1:
        lines.append(f"Point: {coordinates(run.location)}")
    elif run.value is None:
        lines.append(f"Rows: {' '.join(map(str, cloud.rows[run.selected]))}")
    return lines


def _answer_json(run: Run, cloud: Cloud) -> dict[str, Any]:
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
        **{name: getattr(run.setup, name) for name in ("kind", "delta", "seed", "schedule", "strategy")},
        "epsilon": run.task.epsilon,
        "guaranteed": run.setup.is_guaranteed,
    }


def depth(args: Namespace) -> None:
    cloud, notes = read_cloud(args), list[str]()
    epsilon = 0 if args.epsilon is None and len(cloud.columns) <= 3 else args.epsilon
    with executor_for(args.scheduler) as executor:
        options = {"kind": args.kind, "method": args.exact_method, "epsilon": epsilon}
        seconds = _EXACT_SECONDS if epsilon is None else None
        depths = table_depths(cloud.points, Work(executor, ProgressLine()), **options, seconds=seconds)
    if depths.error or (depths.outermost > 0.5 and len(cloud.columns) > 3):
        tell(notes, about_depths(depths, args.kind))
    if args.json:
        values = {"depths": depths.values.tolist(), "rows": cloud.rows.tolist(), "epsilon": depths.error}
        show({**values, "kind": args.kind, **about(cloud, notes)})
    else:
        show(writer.to_csv(writer.with_results(cloud, {"depth": depths.values})))
