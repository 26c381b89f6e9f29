"""For the site that browser tests share: the real settings, but for what only costs time."""

import gc
from pathlib import Path

from creditrules.settings import *  # noqa: F403

gc.set_threshold(50_000)

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# The database is thrown away, so it need not outlast a power cut.
for database in DATABASES.values():  # noqa: F405
    if database["ENGINE"].endswith("sqlite3"):
        database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
# No file changes during a run, so a browser need not ask again on every page.
WHITENOISE_MAX_AGE = 3600
# As a file of the site, axe is compiled once and not on every page.
STATICFILES_DIRS += [("axe", Path(__file__).parents[2] / "node_modules/axe-core")]  # noqa: F405
