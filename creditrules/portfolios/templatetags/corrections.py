from typing import Any

from django import template

from creditrules.portfolios.models import Portfolio
from creditrules.portfolios.queries.corrections import touches

register = template.Library()


@register.inclusion_tag("portfolios/corrections/notice.html")
def corrections_notice(portfolio: Portfolio) -> dict[str, Any]:
    return {"portfolio": portfolio, "touches": touches(portfolio)}
