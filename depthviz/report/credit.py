"""Whose method a run is: the paper's, ours or the user's own."""

from typing import Any

from depthviz.bandit.engine.records import Run
from depthviz.report.task_words import words_for

# The settings under which a run is Algorithm 1 of the paper.
AS_PUBLISHED: dict[str, Any] = {
    "question": "median",
    "kind": "simplicial",
    "schedule": "paper",
    "strategy": "elimination",
    "switch": 1.0,
    "epsilon": 0.0,
}


def credit(run: Run) -> str:
    """A sentence that can also head the algorithm."""
    setup = run.setup
    algorithm = f"Algorithm {words_for(run).algorithm} of Baharav and Lai"
    if run.rounds[0].exact:
        return "No bandit runs here: every depth is computed."
    if setup.strategy == "champion":
        return "The champion: depthviz's own method, not in the paper."
    if setup.kind == "custom":
        return "Algorithm 3 of Baharav and Lai, with your own depth."
    if not (changes := _changes(run)):
        return f"{algorithm}, as published."
    return f"After {algorithm}, but with {' and '.join(changes)}."


def is_as_published(run: Run) -> bool:
    return run.setup.strategy == "elimination" and run.task.name == "median" and not _changes(run)


def _changes(run: Run) -> list[str]:
    setup = run.setup
    by_schedule = {
        "tight": "depthviz's KL intervals and short rounds",
        "experiment": "a tenth of the samples, as in their experiments",
        "custom": "your own schedule",
    }
    changes = [
        by_schedule.get(setup.schedule, ""),
        f"{setup.kind} depth" if setup.kind != "simplicial" else "",
        "an earlier switch" if setup.switch < 1 else "",
        "a stop within ε" if run.task.epsilon else "",
        "depthviz's rule for this question" if run.task.name in ("threshold", "lstatistic") else "",
    ]
    return [change for change in changes if change]
