"""A run's algorithm in lines and formulas. An @name stands for one of a round's numbers."""

from typing import NamedTuple

from depthviz.bandit.engine.champion import DUELS
from depthviz.bandit.engine.records import Round, Run
from depthviz.bandit.engine.schedules import SCHEDULES, Halving, Tight, confidence_level
from depthviz.report.credit import credit
from depthviz.report.narration import fully, sample_noun
from depthviz.report.task_words import words_for
from depthviz.support.wording import plural

_INTERVAL = r"[L, U]_{\text{row }@row} = [@lower, @upper]"


class Line(NamedTuple):
    text: str
    formulas: tuple[str, ...] = ()  # in LaTeX


class Algorithm(NamedTuple):
    title: str
    lines: list[Line]
    sampling_phases: list[int]  # for each phase of a sampling round, its line
    exact_phases: list[int]


def algorithm(run: Run) -> Algorithm:
    words = words_for(run)
    is_champion = run.setup.strategy == "champion"
    lines = [
        Line(f"Start with all {run.n:,} points in play as arms. In round r:"),
        Line("If t pulls would cost more than a depth, E,", (r"t = @planned, \quad cE = @budget",)),
        Line(f"compute the points in play {fully(run)}, and stop."),
        Line(f"Draw {plural(sample_noun(run))}. Each pulls every arm in play.", _pulls(run)),
        *(_duelling(run) if is_champion else _eliminating(run)),
        Line(words.stopping_rule),
    ]
    return Algorithm(credit(run), lines, sampling_phases=[3, 4, 5], exact_phases=[1, 2, 6])


def _schedule(run: Run) -> Tight | Halving | None:
    """The schedule's formula. It is None where the rounds are not the schedule's own steps."""
    return SCHEDULES.get(run.setup.schedule) if run.setup.strategy == "elimination" else None


def _pulls(run: Run) -> tuple[str, ...]:
    schedule = _schedule(run)
    if isinstance(schedule, Halving):
        return (rf"t = {schedule.factor:g} \cdot 4^r \ln(4nr^2/\delta) \approx @pulls",)
    return (r"t = @before + @fresh = @pulls",)


def _eliminating(run: Run) -> list[Line]:
    schedule = _schedule(run)
    interval = Line("Give each arm an interval.", (_INTERVAL,))
    if isinstance(schedule, Tight):
        level = r"\text{kl}(\hat{\mu}, \mu) \le \frac{\ln(4nr^2/\delta)}{t} = @level"
        interval = Line("Give each arm a KL interval around its mean reward.", (level, _INTERVAL))
    if isinstance(schedule, Halving):
        width = r"|\hat{\mu} - \mu| \le 2^{-r}/2 = @radius"
        interval = Line("Give each arm an interval around its mean reward.", (width, _INTERVAL))
    words = words_for(run)
    return [interval, Line(words.settling_rule, words.settling_formulas)]


def _duelling(run: Run) -> list[Line]:
    bet = r"(1 + s)^{\text{losses}} (1 - s)^{\text{wins}} \ge @needed"
    score = r"\text{row }@row\text{: }@losses\text{ losses, }@wins\text{ wins}"
    rule = "Drop each arm that is past the champion's line, or has lost its duel on average over the stakes s."
    return [
        Line("Update its own intervals, and compute the leader exactly.", (_INTERVAL,)),
        Line(rule, (*words_for(run).settling_formulas, bet, score)),
    ]


def round_numbers(run: Run, step: Round) -> dict[str, str]:
    """A formula is shown only in rounds that have all its numbers."""
    setup = run.setup
    numbers = {}
    if _schedule(run) and run.rounds[0].pulls:
        numbers["planned"] = f"{SCHEDULES[setup.schedule].samples(step.number, run.n, setup.delta):,}"
        numbers["budget"] = f"{setup.switch * setup.exact_cost:,.0f}"
    if step.exact:
        return numbers
    fresh = run.fresh_samples(step)
    return numbers | {
        "pulls": f"{step.pulls:,}",
        "fresh": f"{fresh:,}",
        "before": f"{step.pulls - fresh:,}",
        "level": f"{confidence_level(step.number, run.n, setup.delta) / max(step.pulls, 1):.2g}",
        "radius": f"{2.0**-step.number / 2:.2g}",
        "needed": f"{(run.task.winners or 1) / (DUELS * setup.delta):,.0f}",
    }
