from pathlib import Path

import hypothesis
import pandas as pd
import pytest

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
hypothesis.settings.load_profile("seeded")

EXAMPLES = Path(__file__).parent.parent / "depthviz" / "datasets" / "examples"


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture(scope="session")
def real():
    """A bundled data set, read without the package's own reader."""
    return lambda name: pd.read_csv(EXAMPLES / name)
