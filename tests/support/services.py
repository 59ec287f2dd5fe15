import os

import pytest


def unavailable(what):
    """Skips a test whose service cannot be had. CI must have them all."""
    if os.environ.get("CI") == "true":
        pytest.fail(f"{what} is not available, and CI may skip nothing", pytrace=False)
    pytest.skip(f"{what} is not available")
