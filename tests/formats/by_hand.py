"""Four rule bases worked out from the statements' lines, one firm at a time, without `scoring`.

Each gives (score, grade), or None for a firm that must be left unscored.
"""

import math
from types import SimpleNamespace

NAN = math.nan


def statement(row):
    def line(*codes):
        return round(sum(float(row[f"line_{code}"] or 0) for code in codes), 6)

    def filled(*codes):
        return any(row[f"line_{code}"] for code in codes)

    def result(profit, loss):
        return line(profit) - abs(line(loss))

    balance = {
        "cash": line(1165, 1160),
        "receivables": line(1120, 1125, 1130, 1135, 1140, 1145, 1155),
        "inventory": line(1100, 1110),
        "current_assets": line(1195),
        "assets": line(1300),
        "equity": line(1495),
        "retained": line(1420),
        "payables": line(1615),
        "current_debts": line(1695),
        "debts": line(1595, 1695, 1700),
    }
    short = not filled(2090, 2095, 2190, 2195)
    sales, costs, pre_tax = line(2000), abs(line(2050)), result(2290, 2295)
    interest = abs(line(2250)) if filled(2250) or not short else NAN
    depreciation = abs(line(2515)) if filled(2515) or not short else NAN
    ebit = pre_tax if math.isnan(interest) else round(pre_tax + interest, 6)
    short_operating = sales + line(2120) - costs - sum(abs(line(c)) for c in (2130, 2150, 2180))
    if filled(2160, 2165):
        short_operating = sales + line(2160) - costs - abs(line(2165))
    income = {
        "sales": sales,
        "costs": costs,
        "gross": round(sales - costs, 6) if short else result(2090, 2095),
        "operating": round(short_operating, 6) if short else result(2190, 2195),
        "interest": interest,
        "ebit": ebit,
        "ebitda": round(ebit + depreciation, 6),
        "net": result(2350, 2355),
    }
    for form, prefix in ((balance, "line_1"), (income, "line_2")):
        if not any(name.startswith(prefix) for name, cell in row.items() if cell):
            form.update(dict.fromkeys(form, NAN))
    return SimpleNamespace(**balance, **income, short=short, year=int(row["fiscal_year"]))


def over(a, b):
    if b == 0:
        return NAN if a == 0 or math.isnan(a) else math.copysign(math.inf, a)
    return float(f"{a / b:.12g}")


def average(name, firm, earlier):
    known = (getattr(each, name) for each in reversed(earlier))
    before = next((value for value in known if not math.isnan(value)), NAN)
    return getattr(firm, name) if math.isnan(before) else (getattr(firm, name) + before) / 2


def altman(f, earlier):
    z = (
        6.56 * over(f.current_assets - f.current_debts, f.assets)
        + 3.26 * over(f.retained, f.assets)
        + 6.72 * over(f.ebit, f.assets)
        + 1.05 * over(f.equity, f.debts)
    )
    if not math.isfinite(z):
        return None
    return z, "distress" if z < 1.1 else "grey" if z < 2.6 else "safe"


def nedosekin(f, earlier):
    assets = average("assets", f, earlier)
    working = round(f.current_assets - f.current_debts, 6)
    ratios = [
        (over(f.equity, f.assets), (0.1, 0.2, 0.25, 0.3, 0.45, 0.5, 0.6, 0.7)),
        (over(working, f.current_assets), (-0.005, 0, 0.09, 0.11, 0.3, 0.35, 0.45, 0.5)),
        (over(f.receivables + f.cash, f.current_debts), (0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.3, 1.5)),
        (over(f.cash, f.current_debts), (0.01, 0.03, 0.08, 0.1, 0.3, 0.35, 0.5, 0.6)),
        (over(f.sales, assets), (0.12, 0.14, 0.18, 0.2, 0.3, 0.4, 0.5, 0.8)),
        (over(f.net, assets), (0, 0, 0.006, 0.01, 0.06, 0.1, 0.225, 0.4)),
    ]
    if any(math.isnan(x) for x, _ in ratios):
        return None
    # Each slope that a ratio climbs takes its risk down by one node, from 0.9.
    climbed = sum(
        1 if x >= top else max((x - foot) / (top - foot), 0) if top > foot else 0
        for x, ends in ratios
        for foot, top in zip(ends[::2], ends[1::2], strict=True)
    )
    risk = round(0.9 - 0.2 * climbed / 6, 9)
    grades = ("negligible", "low", "medium", "high", "extreme")
    return risk, grades[sum(risk > bound for bound in (0.2, 0.4, 0.6, 0.8))]


def seven_ratios(f, earlier):
    ratios = [
        (over(f.sales, f.current_debts), 0.8, 2.2),
        (over(f.sales, f.current_assets), 1.5, 1.5),
        (over(f.sales, f.equity), 0.6, 1.7),
        (over(f.debts, f.equity), 0.6, 1.95),
        (over(f.debts, f.assets), 0.8, 1.6),
        (over(f.equity, f.debts), 0.18, 0.55),
        (over(f.assets, f.sales), 1.2, 1.2),
    ]
    if any(math.isnan(x) for x, *_ in ratios):
        return None

    gaps = []
    for x, low, high in ratios:
        h = (high - low or low) / 2
        gap = {"L": max(x - (low - h), 0), "M": x - (low + high) / 2, "H": min(x - high - h, 0)}
        gaps.append((gap, h))

    def log_strength(rule):
        total = 0
        for term, (gap, h) in zip(rule, gaps, strict=True):
            total -= (gap.get(term, 0) / h) ** 2
        return total

    low = max(map(log_strength, ("LLLLHLH", "L-LMHML", "MLMLHL-")))
    high = max(map(log_strength, ("HHHHLHL", "H-HMLMH", "MHHHMH-")))
    if low == high == -math.inf:
        return None
    return 1 / (1 + 2 ** min(low - high, 1000)), "high" if high > low and f.sales > 0 else "low"


def scorecard(f, earlier):
    def up(x, low, high, worst=False):
        return 1 if worst else None if math.isnan(x) else 1 + (x >= low) + (x > high)

    def down(x, low, high, worst=False):
        return up(-x, -high, -low, worst)

    def days(name, flow):
        return over(365 * average(name, f, earlier), flow)

    then = next((each.sales for each in earlier if each.year == f.year - 2), NAN)
    points = [
        up(over(f.current_assets, f.current_debts), 1, 1.5),
        up(over(f.receivables + f.cash, f.current_debts), 0.75, 1.25),
        *(up(over(profit, f.sales), 0.015, 0.05) for profit in (f.gross, f.operating, f.net)),
        up(over(f.net, average("assets", f, earlier)), 0.05, 0.15),
        up(over(f.net, f.equity), 0.1, 0.2, f.equity <= 0),
        up(over(f.sales, then), 1.05, 1.2),
        down(over(f.debts, f.equity), 0.8, 1.2, f.equity <= 0),
        down(over(f.debts, f.assets), 0.8, 1.2),
        down(over(f.debts, f.ebitda), 1.5, 5, f.ebitda <= 0),
        up(over(f.ebit, f.interest), 1, 1.5),
        down(days("receivables", f.sales), 60, 120),
        down(days("inventory", f.costs), 90, 180),
        down(days("payables", f.sales), 30, 90),
    ]
    earned = [each for each in points if each]
    if len(earned) * 70 / 18 < 50:
        return None
    score = 100 * sum(earned) / (3 * len(earned))
    return score, "A" if score >= 91 else "B" if score >= 76 else "C" if score >= 55 else "D"


METHODS = {
    "seven-ratios": seven_ratios,
    "nedosekin": nedosekin,
    "scorecard": scorecard,
    "altman-z-double-prime": altman,
}
