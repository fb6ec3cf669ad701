import os
import shutil

import pytest

import automin


@pytest.fixture
def program():
    """Finds an outside program. Without it the test skips, or fails when CI=true."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"no {name}")
        return path

    return find


@pytest.fixture
def explosive():
    """Its DFA has 2**61 states, so determinising it never ends."""
    return automin.pattern("(a|b)*a(a|b){60}")
