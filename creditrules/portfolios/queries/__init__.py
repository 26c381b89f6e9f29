"""Reading portfolios. Other apps use these, and never the stored blocks themselves."""

from creditrules.portfolios.queries.firms import (
    firm_results,
    firm_table,
    grades_at,
    run_results,
)
from creditrules.portfolios.queries.impact import (
    ImpactSummary,
    Mover,
    impact_movers,
    impact_summary,
    impacts,
    is_outdated,
)
from creditrules.portfolios.queries.portfolios import runs_with_details
from creditrules.portfolios.queries.results import (
    ANY_FLAG,
    NO_FLAG,
    SORTS,
    FlagCount,
    GradeCount,
    Page,
    ResultFilter,
    ResultPage,
    export_frames,
    results_page,
)
from creditrules.portfolios.queries.rows import Result
from creditrules.portfolios.queries.tables import (
    revision_sample,
    revision_table,
)
from creditrules.portfolios.storage.merging import period_rows

__all__ = [
    "ANY_FLAG",
    "NO_FLAG",
    "SORTS",
    "FlagCount",
    "GradeCount",
    "ImpactSummary",
    "Mover",
    "Page",
    "Result",
    "ResultFilter",
    "ResultPage",
    "export_frames",
    "firm_results",
    "firm_table",
    "grades_at",
    "impact_movers",
    "impact_summary",
    "impacts",
    "is_outdated",
    "period_rows",
    "results_page",
    "revision_sample",
    "revision_table",
    "run_results",
    "runs_with_details",
]
