from creditrules.jobs import services as jobs
from creditrules.portfolios import queries
from creditrules.portfolios.models import Assignment
from scoring.definition import Definition

HEADER = "current_assets,current_liabilities,total_assets,retained_earnings,ebit,equity"
# Z″ = 6.56 × 0.2 + 3.26 × 0.1 + 6.72 × 0.1 + 1.05 × 1 = 3.36
SOUND = "50,30,100,10,10,50"
FIRMS = f"firm_id,year,{HEADER}\n00000007,2024,{SOUND}\nB,2024,5O{SOUND[2:]}\nC,2024,{SOUND[2:]}\n"
SLUG = "altman-z-double-prime"


def by_formula(formula, slug="formula"):
    """A rule base whose score is the formula's value."""
    variables = [{"key": "value", "formula": formula}]
    return Definition.from_json(
        {"format": 1, "slug": slug, "name": slug, "method": "sum", "variables": variables}
    )


def scores(slug=SLUG):
    jobs.drain()
    run = Assignment.objects.get(rule_base__slug=slug).current
    return dict(next(queries.export_frames(run)).select("firm_id", "score").rows())
