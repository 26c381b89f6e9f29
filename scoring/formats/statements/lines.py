"""The lines of Form 1 (balance sheet) and Form 2 (income statement), and the items they make."""

BALANCE = frozenset(
    int(code)
    for code in """
    1000 1001 1002 1005 1010 1011 1012 1015 1016 1017 1020 1021 1022 1030 1035 1036 1040 1045 1050
    1060 1065 1090 1095 1100 1101 1102 1103 1104 1110 1115 1120 1125 1130 1135 1136 1140 1145 1155
    1160 1165 1166 1167 1170 1180 1181 1182 1183 1184 1190 1195 1200 1300 1400 1401 1405 1410 1411
    1412 1415 1420 1425 1430 1435 1495 1500 1505 1510 1515 1520 1521 1525 1526 1530 1531 1532 1533
    1534 1535 1540 1545 1595 1600 1605 1610 1615 1620 1621 1625 1630 1635 1640 1645 1650 1660 1665
    1670 1690 1695 1700 1800 1900
    """.split()  # noqa: SIM905
)
INCOME = frozenset(
    int(code)
    for code in """
    2000 2010 2011 2012 2013 2014 2050 2070 2090 2095 2105 2110 2111 2112 2120 2121 2122 2123 2130
    2150 2160 2165 2180 2181 2182 2190 2195 2200 2220 2240 2241 2250 2255 2270 2275 2280 2285 2290
    2295 2300 2305 2310 2350 2355 2400 2405 2410 2415 2445 2450 2455 2460 2465 2500 2505 2510 2515
    2520 2550 2600 2605 2610 2615 2650
    """.split()  # noqa: SIM905
)
LINES = BALANCE | INCOME

# A negative code is subtracted.
ITEM_LINES: dict[str, tuple[int, ...]] = {
    "cash": (1165,),
    "current_investments": (1160,),
    "receivables": (1120, 1125, 1130, 1135, 1140, 1145, 1155),
    "inventory": (1100, 1110),
    "current_assets": (1195,),
    "non_current_assets": (1095,),
    "total_assets": (1300,),
    "construction_in_progress": (1005,),
    "fixed_assets": (1010,),
    "biological_assets": (1020,),
    "fixed_assets_cost": (1011, 1021),
    "accumulated_depreciation": (1012, 1022),
    "equity": (1495,),
    "retained_earnings": (1420,),
    "long_term_liabilities": (1595,),
    "long_term_debt": (1510, 1515),
    "short_term_debt": (1600, 1610),
    "trade_payables": (1615,),
    "current_liabilities": (1695,),
    "total_liabilities": (1595, 1695, 1700),
    "net_sales": (2000,),
    "cost_of_goods_sold": (2050,),
    "gross_profit": (2090, -2095),
    "operating_profit": (2190, -2195),
    "interest_expense": (2250,),
    "pre_tax_profit": (2290, -2295),
    "net_income": (2350, -2355),
    "depreciation_amortization": (2515,),
    "operating_costs": (2550,),
}
# Short forms have no 2130 or 2150, but a full form that broke even exactly looks like one.
SHORT_OPERATING_PROFIT = (2000, 2120, -2050, -2180, -2130, -2150)
MICRO_LINES = (2160, 2165)
"""All other income and costs, which the micro form has in place of NOT_IN_MICRO_FORM."""
NOT_IN_MICRO_FORM = frozenset((2120, 2180, 2240, 2270))
MICRO_OPERATING_PROFIT = (2000, 2160, -2050, -2165)

FULL_FORM_SIGNS = (2090, 2095, 2190, 2195)
"""A row is a short form when all of these are blank."""
NOT_IN_SHORT_FORMS = frozenset(
    (1021, 1022, 1120, 1130, 1140, 1145, 1510, 1515, *FULL_FORM_SIGNS, 2130, 2150, 2250, 2515, 2550)
)
UNSIGNED = frozenset(
    (1012, 1022, 2050, 2095, 2130, 2150, 2165, 2180, 2195, 2250, 2295, 2355, 2515, 2550)
)
"""Costs and losses, which some firms write with a minus or in brackets."""

FLOWS = (*(item for item, lines in ITEM_LINES.items() if lines[0] in INCOME), "ebit", "ebitda")
COSTS = tuple(item for item, lines in ITEM_LINES.items() if lines[0] in UNSIGNED)


def line_name(code: int) -> str:
    return f"line_{abs(code)}"


def line_code(name: str) -> int | None:
    digits = name.removeprefix("line_")
    return int(digits) if digits != name and len(digits) == 4 and digits.isdecimal() else None


def items_of(code: int) -> list[str]:
    """The items that a line goes into."""
    items = [item for item, lines in ITEM_LINES.items() if code in map(abs, lines)]
    short = map(abs, (*SHORT_OPERATING_PROFIT, *MICRO_OPERATING_PROFIT))
    return items or (["operating_profit"] if code in short else [])
