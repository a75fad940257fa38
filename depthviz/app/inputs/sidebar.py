"""The sidebar: where the data comes from, and what is asked of it."""

from dataclasses import replace

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import text, widgets
from depthviz.app.inputs import controls, drawing
from depthviz.app.runs.current_run import NothingYet
from depthviz.app.visitors import state
from depthviz.app.visitors.visitor import Loaded
from depthviz.bandit.engine.schedules import SCHEDULES
from depthviz.cloud import Cloud
from depthviz.datasets.bundled import EXAMPLES, load_example
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.io.tables.logs import in_logs, why_no_logs, wide_columns
from depthviz.outliers.finding import FEWEST_ROWS
from depthviz.report.depth_notes import data_warnings
from depthviz.report.notes import for_page
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import SETTINGS, Settings
from depthviz.support import checks
from depthviz.support.checks import InputError

_MOST_WITHOUT_LOGS = 3  # columns that are named; more would fill the sidebar


def data(*, whole_table: bool = False, for_depths: bool = True) -> Loaded:
    """The chosen cloud. While the chosen source has no good cloud, the page says why and keeps the last one.

    With `whole_table`, a visitor's own table starts with all its measurements, and keeps its rows with missing cells.
    `for_depths` offers logs, and warns of what would make depths mislead.
    """
    visitor = state.visitor()
    problem: InputError | None = None
    with st.sidebar:
        controls.control("source", st.pills, required=True)
        try:
            loaded = _load(state.settings().source, whole_table=whole_table)
            checks.enough_points(loaded.cloud.points, FEWEST_ROWS if whole_table else len(loaded.cloud.columns) + 1)
            visitor.loaded = loaded
        except InputError as error:
            problem = error
    visitor.awaits_data = problem is not None
    if problem and not isinstance(problem, NothingYet) and state.settings().source in ("upload", "paste"):
        raise problem  # any other cloud could be taken for the visitor's own
    if visitor.loaded is None:
        visitor.loaded = Loaded(generated(replace(state.settings(), n=Settings().n)))
    with st.container(key="status"):
        if problem and not drawing.is_open():
            show = text.inform if isinstance(problem, NothingYet) else text.fail
            show(f"{for_page(problem)} Still showing: {visitor.loaded.cloud.name}.")
    loaded = visitor.loaded
    if not whole_table and loaded.cloud.has_missing:
        loaded = Loaded(loaded.cloud.part(loaded.cloud.complete))
    if not for_depths or loaded.stored or drawing.is_open():
        return loaded
    return loaded._replace(cloud=_prepared(loaded.cloud))


def _prepared(cloud: Cloud) -> Cloud:
    """The cloud in the logs that are asked for, under any warnings."""
    remembered = state.visitor().memo.remembered
    with st.sidebar:
        names = _log_control(cloud, remembered("wide", cloud, lambda: wide_columns(cloud)))
        if state.settings().source in ("upload", "paste", "example"):
            text.notes(remembered("no logs", cloud, lambda: why_no_logs(cloud)[:_MOST_WITHOUT_LOGS]))
    measured = remembered("logs", (cloud, names), lambda: in_logs(cloud, names))
    with st.container(key="warnings"):
        if state.settings().source in ("upload", "paste"):
            for warning in remembered("warnings", measured, lambda: data_warnings(cloud, measured)):
                text.warn(warning)
    return measured


def _log_control(cloud: Cloud, wide: list[str]) -> tuple[str, ...]:
    """The columns to take in logs. One that a link names for another table is passed over."""
    asked = f",{state.settings().log},"
    plain = [name for name in cloud.columns if name not in cloud.logs]  # a saved run's may be in logs already
    chosen = sorted((name for name in plain if f",{name}," in asked), key=lambda name: asked.index(f",{name},"))

    def take(names: list[str]) -> None:
        state.change(replace(state.settings(), log=",".join(names)))

    if offered := [name for name in cloud.columns if name in wide or name in chosen]:
        about = "These columns span orders of magnitude. In logs, ratios count and not differences."
        binding = controls.bound(f"logs of {cloud.columns}", chosen, take)
        st.multiselect(SETTINGS["log"].label, offered, chosen, help=about, placeholder="No column", **binding)
    return tuple(name for name in cloud.columns if name in chosen)


def _load(source: str, *, whole_table: bool) -> Loaded:
    if source in ("upload", "paste"):
        from depthviz.app.inputs import upload  # the reader's libraries are slow to import

        return (upload.from_file if source == "upload" else upload.from_paste)(whole_table=whole_table)
    return {"generate": _generate, "example": _example, "draw": drawing.from_drawing}[source]()


def generated(settings: Settings) -> Cloud:
    given = (settings.shape, settings.n, settings.d, settings.cloud_seed, settings.planted / 100)
    return waiting.cached(("cloud", *given), lambda: generate(*given))


def _generate() -> Loaded:
    controls.row("shape")
    controls.row("n", "d", widths=(8, 5))
    with st.expander("More about the cloud"):
        controls.row("planted", "cloud_seed")
    return Loaded(generated(state.settings()))


def _example() -> Loaded:
    from depthviz.io.tables.whole_table import table_of  # it needs Arrow, which the first screen does without

    controls.row("example")
    name = state.settings().example
    example = EXAMPLES[name]
    numeric = table_of(load_example(name)).named("number")
    linked = [column for column in dict.fromkeys(state.settings().columns.split(",")) if column]
    if not set(linked) <= set(numeric):
        if state.visitor().last_example in (None, name):
            text.warn("The link's 'columns' are not in this data set, so its usual ones are used.")
        state.visitor().settings = replace(state.settings(), columns="")
        linked = []
    state.visitor().last_example = name
    usual = linked or list(example.columns)

    def take(columns: list[str]) -> None:
        state.change(replace(state.settings(), columns=",".join(columns)))

    key = f"columns of {name} {state.visitor().generation}"
    chosen = st.multiselect("Columns", numeric, usual, **widgets.keyed(key, take))
    text.note(f"{example.about} From {example.credit}.")
    if not chosen:
        raise InputError("Choose at least one column.")
    return Loaded(load_example(name, tuple(chosen)), table_key=f"example {name}")


def question(loaded: Loaded) -> None:
    settings = state.settings()
    with st.sidebar:
        if loaded.stored:
            setup = loaded.stored.setup
            text.note(
                f"A saved run, replayed as stored: {setup.kind} depth, δ = {setup.delta:g}, seed {setup.seed}, "
                f"{setup.schedule} schedule."
            )
            return
        controls.row("question")
        options = QUESTIONS[settings.question].options
        with st.container():  # so that the expander keeps its place, and with that stays open
            _options([name for name in options if name != "epsilon" and not _qualifies_epsilon(name)])
        with st.expander("Depth, strategy and risk"):
            _method()


def _qualifies_epsilon(name: str) -> bool:
    return name == "relative" and state.settings().question == "median"


def _method() -> None:
    settings = state.settings()
    asked = QUESTIONS[settings.question]
    controls.row("kind")
    depth = DEPTHS[settings.kind]
    st.caption(text.literal(depth.about), help=f"{text.literal(depth.formula)}\n\n{text.literal(depth.reference)}")
    if asked.has_champion:
        controls.row("strategy")
    controls.row("delta", "epsilon")
    _options([name for name in asked.options if _qualifies_epsilon(name)])
    controls.row("schedule", "seed")
    text.note(SCHEDULES[settings.schedule].about)
    controls.row("method")
    controls.row("switch")


def _options(names: list[str]) -> None:
    """Menus first, then numbers in pairs, then check boxes."""
    _rows([name for name in names if SETTINGS[name].choices], 1)
    _rows([name for name in names if type(SETTINGS[name].default) in (int, float)], 2)
    _rows([name for name in names if isinstance(SETTINGS[name].default, bool)], 1)


def _rows(names: list[str], width: int) -> None:
    for start in range(0, len(names), width):
        controls.row(*names[start : start + width])
