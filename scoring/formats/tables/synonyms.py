"""The headers that people write for identity columns and statement items."""

from scoring.table import FIRM_ID, FIRM_NAME, PERIOD

INDUSTRY_CODE = "kved"
YEAR, HALF, QUARTER, MONTH = "year", "half", "quarter", "month"
LENGTH, START = "length", "start"

# Where a file has several of one kind, the earliest here is taken.
IDENTITY = {
    FIRM_ID: """firm id; edrpou; єдрпоу; код єдрпоу; код за єдрпоу; едрпоу; код едрпоу; егрпоу;
        firm edrpou; edrpou code; firm code; company id; company code; borrower id; borrower code;
        client id; client code; customer id; counterparty id; код фірми; код підприємства;
        код компанії; код позичальника; код клієнта; код контрагента; ідентифікаційний код; tin;
        tax id; іпн; податковий номер; id; identifier; ідентифікатор; ticker;
        ticker symbol; code; код""",
    FIRM_NAME: """firm name; company name; borrower name; client name; customer name; firm; company;
        borrower; client; customer; counterparty; enterprise; назва підприємства; назва фірми;
        назва компанії; назва позичальника; назва клієнта; найменування підприємства;
        найменування позичальника; підприємство; фірма; компанія; позичальник; клієнт; контрагент;
        name; назва; найменування""",
    PERIOD: """period; період; звітний період; reporting period; period end; period ending;
        period ended; period end date; end of period; кінець періоду; дата кінця періоду;
        date; дата; звітна дата; дата звіту; дата звітності; reporting date; report date;
        statement date; balance date; balance sheet date; дата балансу; as of; as of date; as at;
        станом на; на дату; fiscal date ending; fiscal period end; year end; year ended;
        year ending; fiscal year end; quarter end; quarter ended; quarter ending; datadate;
        period to; period ending date; fiscal year ended; fiscal year ending; financial year end;
        for the year ended; for the period ended; fye; дата закінчення періоду;
        year; рік; fiscal year; financial year; звітний рік; фінансовий рік; reporting year; fy;
        fyear; period year; report year; рік звіту;
        fiscal period; quarter; квартал; fiscal quarter; qtr;
        month; місяць; period month; звітний місяць; months covered; period length;
        months in period; кількість місяців у періоді;
        місяців у періоді; period type; тип періоду; half year; півріччя; period start;
        period start date; period from; початок періоду; дата початку періоду""",
}
PERIOD_PARTS = {
    YEAR: """year; рік; fiscal year; financial year; звітний рік; фінансовий рік; reporting year;
        period year; report year; рік звіту; y""",
    QUARTER: "quarter; квартал; fiscal quarter; qtr; quarter end; quarter ended; quarter ending",
    MONTH: "month; місяць; period month; звітний місяць; m",
    LENGTH: """months covered; period length; months in period; кількість місяців у періоді;
        місяців у періоді; period type; тип періоду""",
    HALF: "half year; півріччя",
    START: "period start; period start date; period from; початок періоду; дата початку періоду",
}
LABELS = """item; items; line item; indicator; indicators; ratio; metric; variable; стаття; статті;
    назва статті; найменування статті; показник; показники; назва показника;
    найменування показника; актив; пасив"""
CODES = "line; line code; code; код рядка; код; рядок; код ряд"

ITEMS = {
    "cash": """cash and cash equivalents; cash & cash equivalents; cash & equivalents;
        total cash and cash equivalents; гроші; гроші та їх еквіваленти; грошові кошти;
        грошові кошти та їх еквіваленти""",
    "current_investments": """short term investments; current investments; marketable securities;
        поточні фінансові інвестиції""",
    "receivables": """accounts receivable; accounts receivable net; net receivables;
        trade and other receivables; total receivables; дебіторська заборгованість;
        поточна дебіторська заборгованість""",
    "inventory": "inventories; total inventory; total inventories; inventories net; запаси",
    "current_assets": """total current assets; current assets total; оборотні активи;
        поточні активи; усього оборотних активів; всього оборотних активів""",
    "non_current_assets": """total non current assets; non current assets total; необоротні активи;
        усього необоротних активів; всього необоротних активів""",
    "total_assets": """assets; balance sheet total; активи; усього активів; всього активів;
        загальні активи; сукупні активи; активи всього; активи усього; валюта балансу""",
    "construction_in_progress": "незавершені капітальні інвестиції; незавершене будівництво",
    "fixed_assets": """property plant and equipment; property plant and equipment net;
        net property plant and equipment; property plant & equipment; net ppe; основні засоби""",
    "biological_assets": "довгострокові біологічні активи",
    "fixed_assets_cost": "первісна вартість основних засобів; основні засоби за первісною вартістю",
    "accumulated_depreciation": "знос основних засобів; накопичена амортизація; накопичений знос",
    "equity": """total equity; shareholders equity; stockholders equity; total shareholders equity;
        total stockholders equity; shareholder equity; owners equity; shareholders funds;
        total stockholder equity; total shareholder equity; capital and reserves;
        total capital and reserves; equity total;
        book value of equity; book equity; власний капітал; усього власного капіталу""",
    "retained_earnings": """retained profit; retained profits; retained earnings (deficit);
        accumulated profits; accumulated profit;
        retained earnings (accumulated deficit); нерозподілений прибуток;
        нерозподілений прибуток (непокритий збиток)""",
    "long_term_liabilities": """non current liabilities; total non current liabilities;
        total long term liabilities;
        довгострокові зобов'язання; довгострокові зобов'язання і забезпечення""",
    "long_term_debt": "long term borrowings; довгостроковий борг; довгострокові кредити",
    "short_term_debt": "short term borrowings; короткостроковий борг; короткострокові кредити",
    "trade_payables": """accounts payable; trade creditors; кредиторська заборгованість;
        торгова кредиторська заборгованість;
        кредиторська заборгованість за товари, роботи, послуги""",
    "current_liabilities": """total current liabilities; short term liabilities;
        current liabilities total; усього поточних зобов'язань; всього поточних зобов'язань;
        поточні зобов'язання; поточні зобов'язання і забезпечення; короткострокові зобов'язання""",
    "total_liabilities": """liabilities; зобов'язання; усього зобов'язань; всього зобов'язань;
        загальні зобов'язання; сукупні зобов'язання; зобов'язання всього; зобов'язання усього""",
    "net_sales": """sales; revenue; revenues; net revenue; sales revenue; total revenue;
        total revenues; net revenues; total net revenue; total net revenues; total sales;
        total net sales; operating revenue; operating revenues; total operating revenue;
        total operating revenues; revenue net; revenues net; sales net; net turnover;
        revenue from contracts with customers; виручка; чиста виручка;
        виручка від реалізації; чистий дохід; чистий дохід від реалізації;
        чистий дохід від реалізації продукції;
        чистий дохід від реалізації продукції (товарів, робіт, послуг)""",
    "cost_of_goods_sold": """cogs; cost of goods sold (cogs);
        cost of sales; cost of revenue; cost of revenues;
        total cost of revenue; total cost of sales; собівартість; собівартість реалізації;
        собівартість реалізованої продукції;
        собівартість реалізованої продукції (товарів, робіт, послуг)""",
    "gross_profit": "gross profit (loss); валовий прибуток; валовий прибуток (збиток)",
    "operating_profit": """operating income; operating income (loss); operating profit (loss);
        income from operations; profit from operations; операційний прибуток;
        фінансовий результат від операційної діяльності""",
    "interest_expense": """interest expenses; finance costs; finance cost; finance expenses;
        фінансові витрати; процентні витрати;
        відсоткові витрати""",
    "pre_tax_profit": """income before tax; earnings before tax; earnings before taxes; ebt;
        income before taxes; income before income taxes; profit before taxation; pretax income;
        profit before income tax; прибуток до оподаткування;
        фінансовий результат до оподаткування""",
    "ebit": """earnings before interest and taxes; earnings before interest and tax;
        earnings before interest & taxes; earnings before interest & tax;
        earnings before interest and taxes (ebit); earnings before interest and tax (ebit);
        profit before interest and tax; прибуток до сплати відсотків і податків""",
    "ebitda": """earnings before interest, taxes, depreciation and amortization;
        earnings before interest, tax, depreciation and amortisation""",
    "net_income": """net profit; profit after tax; net earnings; net income (loss);
        net profit (loss); profit for the year; profit for the period;
        чистий прибуток; чистий прибуток (збиток);
        чистий фінансовий результат""",
    "depreciation_amortization": """depreciation and amortization; depreciation & amortisation;
        depreciation; амортизація""",
    "operating_costs": "операційні витрати",
    "market_value": """market capitalisation; market capitalization; market cap; ринкова вартість;
        ринкова капіталізація; ринкова вартість капіталу; ринкова вартість власного капіталу""",
    "short_form": "скорочена форма",
    "exposure": "експозиція; сума під ризиком; заборгованість перед банком",
    INDUSTRY_CODE: "квед; код квед; код за квед",
}
RATIOS = {
    ("equity", "ratio"): "equity_to_assets",
    ("cash", "ratio"): "cash_ratio",
    ("gross_profit", "ratio"): "gross_margin",
    ("operating_profit", "ratio"): "operating_margin",
    ("net_income", "ratio"): "net_margin",
    ("receivables", "days"): "receivables_days",
    ("inventory", "days"): "inventory_days",
    ("trade_payables", "days"): "payables_days",
}
"""An item and a word after it, which together can mean only one ratio."""


def split(words: str) -> list[str]:
    return [" ".join(word.split()) for word in words.split(";")]
