"""Every write to a portfolio. Each checks the actor's role and records its audit event.

Taking in files is imported from `receiving` itself, so that workers need not load the readers.
"""

from creditrules.portfolios.services.demo import load_demo
from creditrules.portfolios.services.impact import request_impact
from creditrules.portfolios.services.overrides import (
    approve_override,
    propose_override,
    reject_override,
    withdraw_override,
)
from creditrules.portfolios.services.portfolios import (
    choose_rule_bases,
    create_portfolio,
    edit_portfolio,
)
from creditrules.portfolios.services.recomputing import Confirmation, confirm_grade
from creditrules.portfolios.services.rereadings import accept_rereading, request_rereading
from creditrules.portfolios.services.revisions import withdraw_upload
from creditrules.portfolios.services.runs import cancel_run, retry_run
from creditrules.portfolios.services.typed import add_firm, set_inputs
from creditrules.portfolios.services.uploads import add_upload

__all__ = [
    "Confirmation",
    "accept_rereading",
    "add_firm",
    "add_upload",
    "approve_override",
    "cancel_run",
    "choose_rule_bases",
    "confirm_grade",
    "create_portfolio",
    "edit_portfolio",
    "load_demo",
    "propose_override",
    "reject_override",
    "request_impact",
    "request_rereading",
    "retry_run",
    "set_inputs",
    "withdraw_override",
    "withdraw_upload",
]
