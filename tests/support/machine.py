import os

import pytest


def need(present, what):
    """Skip on a user's machine that lacks something. CI installs everything, so there it fails."""
    if present:
        return present
    if os.environ.get("CI"):
        pytest.fail(f"CI lacks {what}")
    return pytest.skip(f"needs {what}")
