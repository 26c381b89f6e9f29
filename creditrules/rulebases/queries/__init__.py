"""Reading rule bases: finding one, its upstream rule bases, and whether a draft is ready."""

from creditrules.rulebases.queries.finding import (
    file_bytes,
    is_file,
    is_slug,
    live_version,
    resolve_rulebase,
    rule_base,
)
from creditrules.rulebases.queries.shipped import shipped_update

__all__ = [
    "file_bytes",
    "is_file",
    "is_slug",
    "live_version",
    "resolve_rulebase",
    "rule_base",
    "shipped_update",
]
