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


@pytest.fixture(scope="session")
def cases():
    """Small synthetic files, each of a kind that goes wrong in other software."""
    return Path(__file__).parent / "files" / "cases"
