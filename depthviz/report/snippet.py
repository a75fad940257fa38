"""A few lines of Python that clean a table as the page has."""

import json

from depthviz.cleaning.file import Decisions, step_text, written_reading

_MOST_STEPS = 30  # that are spelt out; more would bury the call
_MOST_ROWS = 30  # likewise, that those steps list


def python_for(decisions: Decisions, *, source: str, decisions_file: str, kept_file: str) -> str:
    """A call of `dv.clean` on the file `source`. A few steps stand in it, and more are read from their file."""
    if len(decisions.steps) > _MOST_STEPS or sum(step.listed_rows for step in decisions.steps) > _MOST_ROWS:
        steps = f"steps = {decisions_file!r}  # from Decisions"
    else:
        texts = [step_text(step) for step in decisions.steps]
        steps = "steps = [" + "".join(f"\n    {json.loads(text)!r}," for text in texts) + ("\n]" if texts else "]")
    keywords = {"unreviewed": decisions.unreviewed, **written_reading(decisions.reading)}
    keywords |= {"method": decisions.rule, "strictness": decisions.strictness, "group": decisions.group}
    given = "".join(f", {name}={value!r}" for name, value in keywords.items() if value is not None)
    return f"import depthviz as dv\n\n{steps}\ndone = dv.clean({source!r}, steps{given})\ndone.write({kept_file!r})"
