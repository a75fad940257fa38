"""The commands that ask a question of the depths: `median`, `deepest`, `ranking` and the others. They differ only
in their task.
"""

from argparse import Namespace
from typing import Any

from depthviz import api
from depthviz.bandit.engine.records import Run
from depthviz.bandit.engine.schedules import NO_GUARANTEE, is_guaranteed
from depthviz.bandit.engine.tasks import LStatistic, Ranking
from depthviz.cli.cluster import executor_for
from depthviz.cli.reading import about, groups_of, read_cloud, tell
from depthviz.cli.targets import write
from depthviz.cli.terminal import ProgressLine, note, show, show_lines
from depthviz.cloud import Cloud
from depthviz.depths import DEPTHS
from depthviz.io import saved_runs
from depthviz.io.reader import read_points
from depthviz.planning.table_depths import table_depths
from depthviz.planning.wide_tables import plan_run
from depthviz.report import narration
from depthviz.report.depth_notes import median_warning, plan_notes, wide_table_warning
from depthviz.report.durations import slow_warning
from depthviz.settings.questions import QUESTIONS
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.files import check_format, check_target
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers
from depthviz.support.wording import counted, percent

_RUN_OPTIONS = ("kind", "delta", "seed", "schedule", "switch", "strategy", "exact_method")
_WARNING_SECONDS = 1  # of forecast work, to see whether simplicial depth tells the rows apart


def run(args: Namespace) -> None:
    check_target(args.save, args.file, args.weights)
    check_format(args.save, ".json")
    cloud = read_cloud(args)
    notes: list[str] = []
    if args.group:
        _ask_by_group(args, cloud, notes)
    else:
        _ask(args, cloud, notes)


def _ask(args: Namespace, cloud: Cloud, notes: list[str]) -> None:
    run = solve(args, cloud, notes)
    if args.save:
        write(args.save, saved_runs.save_run(run, cloud))
    if args.json:
        show(_answer_json(run, cloud) | about(cloud, notes))
        return
    show_lines(_answer_lines(run, cloud))
    share = percent(run.cost / run.every_depth_cost)
    note(
        f"{counted(len(run.rounds), 'round')}, at {share} of the cost of computing every depth {narration.fully(run)}."
    )


def _ask_by_group(args: Namespace, cloud: Cloud, notes: list[str]) -> None:
    if args.save:
        raise InputError("--save keeps one run, so it cannot go with --group.")
    answers: dict[object, dict[str, Any]] = {}
    lines = []
    least = len(cloud.columns) + 1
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
                "rows": sorted(row for answer in answers.values() for row in answer["rows"]),
                **about(cloud, notes),
            }
        )
    else:
        show_lines(lines)


def solve(args: Namespace, cloud: Cloud, notes: list[str]) -> Run:
    n, d = cloud.points.shape
    given = args.epsilon
    args = _planned(args, cloud, notes)
    is_budgeted = args.epsilon and not given  # our own ε comes from a pilot, which knows better than a forecast
    task = _task(args, n)
    if not is_guaranteed(args.schedule, args.strategy):
        note(NO_GUARANTEE)
    slow = slow_warning(args.kind, n, d, task, method=args.exact_method or "sweep", strategy=args.strategy)
    if slow and not is_budgeted:
        remedy = {"strategy": "champion"} if slow.champion else {}
        remedy |= {"epsilon": str(slow.epsilon)} if slow.epsilon else {}
        note(Note(f"{slow.text} Ctrl-C stops it.", **remedy))
    with executor_for(args.scheduler) as executor:
        options = {name: getattr(args, name) for name in _RUN_OPTIONS}
        run = api.solve(cloud.points, task, **options, executor=executor, progress=ProgressLine())
    tell(notes, median_warning(run, cloud))
    if d > 3 and args.kind in ("simplicial", "burr"):
        tell(notes, wide_table_warning(table_depths(cloud.points, Workers(), seconds=_WARNING_SECONDS)))
    return run


def _planned(args: Namespace, cloud: Cloud, notes: list[str]) -> Namespace:
    """The arguments, with a depth and an ε where the user left them open."""
    # An ε, a level and a mean of depths are numbers on the scale of one depth, so then no other may stand in.
    is_on_a_scale = (
        args.epsilon or args.question == "lstatistic" or (args.question == "threshold" and not args.relative)
    )
    kind = args.kind or ("simplicial" if is_on_a_scale else None)
    checks.enough_points(cloud.points, DEPTHS[kind or "simplicial"].fewest_points(len(cloud.columns)))
    task = _task(Namespace(**vars(args) | {"epsilon": 0}), len(cloud.rows))
    plan = plan_run(
        cloud.points, task, kind=kind, method=args.exact_method or "sweep", wants_tolerance=args.epsilon is None
    )
    tell(notes, *plan_notes(plan, len(cloud.columns)))
    epsilon = args.epsilon or 0
    if plan.tolerance:
        is_share = args.question == "median" and args.relative
        epsilon = plan.tolerance.share if is_share else plan.tolerance.epsilon
    return Namespace(**vars(args) | {"kind": plan.kind, "epsilon": epsilon})


def _task(args: Namespace, n: int) -> Any:
    if args.weights:
        return LStatistic(read_points(args.weights).points, args.epsilon)
    if not args.sizes:
        return QUESTIONS[args.question].build(n, args)
    if not all(size.strip().isdecimal() for size in args.sizes.split(",")):
        raise InputError(f"--sizes must be whole numbers separated by commas, not '{args.sizes}'.")
    return Ranking([int(size) for size in args.sizes.split(",")], args.epsilon)


def _answer_lines(run: Run, cloud: Cloud) -> list[str]:
    lines = [narration.answer(run, cloud)]
    if run.groups:
        lines += [f"Group {k}: {' '.join(map(str, cloud.rows[group]))}" for k, group in enumerate(run.groups, 1)]
    elif len(run.selected) == 1:
        lines.append(f"Point: {cloud.describe_place(run.location)}")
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
