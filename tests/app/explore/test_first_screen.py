import base64
import json
import re

import numpy as np
import pytest

from depthviz.app.explore import first_screen


def assert_same(stored, fresh, name=""):
    """Another processor may round the last digit of a logarithm the other way."""
    if isinstance(fresh, dict):
        assert stored.keys() == fresh.keys()
        for key in fresh:
            assert_same(stored[key], fresh[key], key)
    elif isinstance(fresh, list):
        for pair in zip(stored, fresh, strict=True):
            assert_same(*pair, name)
    elif name in ("lower", "upper", "linesAbove", "linesBelow", "coordinates", "corners"):
        np.testing.assert_allclose(*(np.frombuffer(base64.b64decode(text)) for text in (stored, fresh)), rtol=1e-9)
    elif name == "formulas":  # releases of latex2mathml differ in their tags
        assert re.sub("<[^>]*>", "", stored) == re.sub("<[^>]*>", "", fresh)
    else:
        assert stored == (pytest.approx(fresh, rel=1e-9) if isinstance(fresh, float) else fresh), name


def test_the_stored_first_screen_equals_a_fresh_run():
    """If this fails after a change to the player's record or its words, run `make first-screen`."""
    stored = {name: json.loads(part) for name, part in first_screen.stored().items()}
    assert_same(stored, json.loads(json.dumps(first_screen.fresh())))
