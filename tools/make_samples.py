"""Makes the files of sample_submissions/. It leaves the workbooks that are there as they are.

Every institution and every rate is invented. Needs `soffice` and tools/requirements.txt.
"""

import math
import random
import subprocess
import tempfile
import unicodedata
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

from openpyxl import Workbook, load_workbook
from openpyxl.worksheet.worksheet import Worksheet

import invented_exports
import invented_lists as lists
import invented_return
from invented_banks import ASSET_ROWS, BANKS, DEPOSITS, EQUITY, MARGINS, SWAPS, Bank, Flow, banking_book

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "sample_submissions"
TENORS = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20)
BUCKET_ENDS_IN_YEARS = (1, 2, 3, 4, 5, 7, 10, 15, 20)

# Kronor per unit, and the shortest and longest swap rate in percent.
MARKET = {
    2014: {"SEK": (1, 0.3, 1.9), "NOK": (1.04, 1.2, 2.3), "DKK": (1.27, 0.4, 1.6), "EUR": (9.5, 0.15, 1.3),
           "USD": (7.8, 0.45, 2.6)},
    2024: {"SEK": (1, 2.3, 2.8), "NOK": (0.97, 4.5, 3.8), "DKK": (1.54, 2.3, 2.5), "EUR": (11.5, 2.3, 2.4),
           "USD": (11.0, 4.2, 4.1)},
    2025: {"SEK": (1, 2.0, 3.1), "NOK": (0.92, 4.1, 3.9), "DKK": (1.45, 2.2, 3.2), "EUR": (10.8, 2.1, 3.2),
           "USD": (9.2, 3.4, 4.2)},
}  # fmt: skip


def row_of(sheet: Worksheet, label: str, after: int = 0) -> int:
    return next(row for row in range(after + 1, sheet.max_row + 1) if sheet.cell(row, 1).value == label)


def put(sheet: Worksheet, label: str, value: str | float | date) -> None:
    sheet.cell(row_of(sheet, label), 2).value = value


def put_rows(sheet: Worksheet, heading: str, rows: list[lists.Row]) -> None:
    for row, values in enumerate(rows, row_of(sheet, heading) + 1):
        for column, value in enumerate(values, 1):
            cell = sheet.cell(row, column, value)
            if values[1:2] == ["Långsiktig terminsränta"] and column == 3:
                cell.number_format = "0.0%"


def put_buckets(sheet: Worksheet, flows: list[Flow], start: date, with_coupons: bool) -> None:
    anniversaries = (start.replace(year=start.year + years) for years in BUCKET_ENDS_IN_YEARS)
    ends_in_days = (30, 91, 182, *((day - start).days for day in anniversaries))
    cells: dict[tuple[int, int], float] = defaultdict(float)
    for flow in flows:
        if with_coupons or not flow.is_coupon:
            table = row_of(sheet, "Kupongbetalningar" if flow.is_coupon else "Nominella belopp")
            bucket = sum(flow.days > end for end in ends_in_days)
            cells[row_of(sheet, flow.row, table), 2 + bucket] += flow.amount
    for (row, column), amount in cells.items():
        sheet.cell(row, column, round(amount, 1) or None)


def put_detailed(sheet: Worksheet, flows: list[Flow], start: date) -> None:
    columns = {**dict.fromkeys(ASSET_ROWS, 3), DEPOSITS: 5, EQUITY: 5, SWAPS: 6, MARGINS: 7}
    days: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for flow in flows:
        days[flow.days][columns.get(flow.row, 4)] += flow.amount
    for row, day in enumerate(sorted(days), row_of(sheet, "Tid (år)") + 1):
        sheet.cell(row, 2, start + timedelta(day)).number_format = "yyyy-mm-dd"
        for column, amount in days[day].items():
            sheet.cell(row, column, round(amount, 1)).number_format = "#,##0.0"


def blank(number: int, name: str, day: date, total_assets: float) -> Workbook:
    workbook = load_workbook(ROOT / "templates" / "pelare2-mall.xlsx")
    fields: dict[str, str | float | date] = {
        "Institut": name,
        "Institutnummer": number,
        "Rapportdatum": day,
        "Enhet": "Miljoner",
        "Balansomslutning": total_assets,
    }
    for label, value in fields.items():
        put(workbook["Uppgifter"], label, value)
    workbook["Uppgifter"]["A2"] = "Exempel: institutet och alla belopp är påhittade."
    return workbook


def dice_of(bank: Bank) -> random.Random:
    return random.Random(bank.number * 10_000 + bank.year)


def books_of(bank: Bank, dice: random.Random) -> list[invented_return.Book]:
    books = []
    for currency, share in bank.currencies:
        fx, short, long = MARKET[bank.year]["SEK" if currency == "XXX" else currency]
        rate = (2 * short + long) / 300
        books.append(
            invented_return.Book(
                currency, fx, rate, banking_book(bank, bank.banking_book * share / fx, rate, dice)
            )
        )
    return books


def fill_market_risk(workbook: Workbook, bank: Bank, dice: random.Random) -> None:
    cover = workbook["Uppgifter"]
    for book in books_of(bank, dice):
        currency, flows = book.currency, book.flows
        put(workbook[currency], "Konverteringsfaktor", book.fx)
        put_buckets(workbook[currency], flows, bank.date, bank.size != "Mindre" or bank.year >= 2020)
        if bank.size == "Stor":
            put_detailed(workbook[f"Detaljerade_Kassaflöden_{currency}"], flows, bank.date)
        if "deposits" in bank.extras:
            deposits = sum(flow.amount for flow in flows if flow.row == DEPOSITS)
            put(workbook[currency], "Varaktig inlåning", round(0.55 * deposits))
            put(cover, "Godkänd inlåningsmodell", "Ja")
    if "margins" in bank.extras:
        put(cover, "Exkludera kommersiella marginaler", "Ja")
    if "holdings" in bank.extras:
        put_rows(workbook["Kreditspreadrisk"], "Instrument", lists.holdings(bank, dice))
    if "basis" in bank.extras:
        survey = workbook["Basisriskenkät"]
        rates = {
            "Derivat STIBOR 3M": 30,
            "FRN STIBOR 3M": 6,
            "Derivat STIBOR 6M": -2,
            "Derivat EURIBOR 6M": 0.3,
        }
        for label, per_mille in rates.items():
            amounts = lists.shares(bank.total_assets * per_mille / 1000, (3, 3, 2, 2, 1), dice)
            for column, amount in enumerate(amounts, 2):
                survey.cell(row_of(survey, label), column, amount)
    if "portfolios" in bank.extras:
        put(cover, "Förfallna exponeringar", round(bank.total_assets * 0.028))
        put_rows(workbook["Förfallna_Exponeringar"], "Portfölj", lists.portfolios(bank))
    if "var" in bank.extras:
        put(cover, "VaR kreditspreadrisk", round(bank.total_assets * 0.0007))
    embedded = round(bank.total_assets * 0.004)
    answers: list[lists.Row] = [[None, "Ja", embedded, embedded], [None, "Nej"], [None, "Nej"]]
    put_rows(workbook["Optionsenkät"], "Optionstyp", answers)


def fill_other_risks(workbook: Workbook, bank: Bank, dice: random.Random) -> None:
    cover = workbook["Uppgifter"]
    if bank.size != "Mindre":
        put(cover, "Kreditriskmetod", "IRK" if "irb" in bank.extras else "Schablon")
        put(cover, "Kapitalkrav för kreditrisk", round(bank.rea * 0.08 * 0.8))
        put(cover, "Total kreditexponering", round(bank.total_assets * 0.9))
        put_rows(workbook["Namnkoncentration"], "Motpart", lists.names(bank, dice))
        at_home = (95, 2, 1, 2) if len(bank.currencies) == 1 else lists.REGION_SHARES
        for sheet, heading, weights in (
            ("Branschkoncentration", "Bransch", lists.SECTOR_SHARES),
            ("Geografisk_Koncentration", "Region", at_home),
        ):
            amounts = lists.shares(bank.total_assets * 0.9, weights, dice)
            put_rows(workbook[sheet], heading, [[None, amount or None] for amount in amounts])
    if "pension" in bank.extras:
        items, flows = lists.pension_items(bank)
        put_rows(workbook["Pensionsrisk"], "Stiftelse", items)
        put_rows(workbook["Pensionskassaflöden"], "Stiftelse", flows)
    if "mortgages" in bank.extras:
        put_rows(workbook["Riskviktsgolv"], "Exponering", lists.mortgages(bank))


def bank_workbook(bank: Bank) -> Workbook:
    dice = dice_of(bank)
    workbook = blank(bank.number, bank.name, bank.date, bank.total_assets)
    put(workbook["Uppgifter"], "Nivå", bank.level)
    put(workbook["Uppgifter"], "Storleksklass", bank.size)
    put(workbook["Uppgifter"], "Riskvägt exponeringsbelopp", bank.rea)
    put(workbook["Uppgifter"], "Primärkapital", round(bank.rea * 0.2))
    fill_market_risk(workbook, bank, dice)
    fill_other_risks(workbook, bank, dice)
    if "trading" in bank.extras:
        answer = "Fyra femtedelar av balansomslutningen är handelslager, som inte ingår i bankboken."
        put_rows(workbook["Förklaringar"], "Varningens kod", [["unlikely-assets", answer]])
    return workbook


def pension_fund_workbook() -> Workbook:
    workbook = blank(91020, "Provkassan Tjänstepension", date(2025, 12, 31), 52_000)
    put(workbook["Uppgifter"], "Nivå", "Solo")
    put_rows(workbook["Trafikljus"], "Post", lists.TRAFFIC_LIGHT)
    put_rows(workbook["Pensionskassaflöden"], "Stiftelse", lists.pension_flows(None, 36_000, 27_000))
    return workbook


def save(workbook: Workbook, stem: str, ending: str) -> None:
    """LibreOffice works out the totals, as a bank's own spreadsheet would."""
    with tempfile.TemporaryDirectory() as scratch:
        filled = Path(scratch) / f"{stem}.xlsx"
        workbook.save(filled)
        command = ["soffice", "--headless", "--convert-to", ending, "--outdir", str(SAMPLES), str(filled)]
        subprocess.run(command, check=True, capture_output=True)


def market_lines() -> list[str]:
    lines = ["date,currency,fx," + ",".join(f"{tenor}Y" for tenor in TENORS)]
    for year, currencies in MARKET.items():
        for currency, (fx, short, long) in currencies.items():
            weights = (math.expm1((1 - tenor) / 8) / math.expm1(-19 / 8) for tenor in TENORS)
            rates = ",".join(f"{short + (long - short) * weight:.3f}" for weight in weights)
            lines.append(f"{year}-12-31,{currency},{fx},{rates}")
    return lines


def history_lines() -> list[str]:
    dice, rates, lines = random.Random(14_414), [3.9, 3.6, 4.1], ["date,SEK,EUR,USD"]
    for day in (date(2004, 4, 30) + timedelta(days) for days in range(3653)):
        if day.weekday() < 5:
            moves = [dice.gauss(0, spread) for spread in (0.05, 0.045, 0.065)]
            rates = [rate + 0.002 * (2.8 - rate) + move for rate, move in zip(rates, moves, strict=True)]
            lines.append(f"{day}," + ",".join(f"{rate:.3f}" for rate in rates))
    return lines


def quarterly_lines() -> list[str]:
    lines = [
        "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,"
        "systemic_buffer,systemic_pillar2,mortgage_exposure,mortgage_risk_weight,osii_buffer,tier1,"
        "leverage_exposure"
    ]
    dice = random.Random(2015)
    for bank in (bank for bank in BANKS if bank.year == 2014):
        is_major, has_floor = bank.size == "Stor", "mortgages" in bank.extras
        ratio = 0.15 + 0.05 * is_major + has_floor * 0.0115 / bank.rea_share + dice.uniform(0, 0.03)
        for quarter in ("2015Q3", "2015Q4"):
            growth = dice.uniform(1.0, 1.05)
            amounts = (
                bank.total_assets * growth,
                bank.rea * growth,
                bank.rea * ratio,
                bank.rea * ratio * 0.82,
            )
            systemic = "yes,0.7,3,2" if is_major else "no,1.0,0,0"
            floor = f"{bank.total_assets * 0.35:.0f},{dice.uniform(6, 7):.1f}" if has_floor else "0,0"
            figures = ",".join(f"{amount:.0f}" for amount in amounts)
            lines.append(f"{quarter},{bank.number},{figures},{systemic},{floor},,,")
    return lines + lines_of_2026()


def lines_of_2026() -> list[str]:
    dice, lines = random.Random(2026), []
    groups = (bank for bank in BANKS if bank.year == 2025 and bank.level == "Grupp")
    for bank in sorted(groups, key=lambda bank: bank.number):
        is_major = bank.size == "Stor"
        ratio = 0.18 + 0.045 * is_major + dice.uniform(0, 0.025)
        countercyclical = dice.uniform(1.6, 1.9) if len(bank.currencies) > 1 else 2
        for number in (1, 2, 3):
            growth = 1 + number * dice.uniform(0.005, 0.015)
            assets, rea = bank.total_assets * growth, bank.rea * growth
            own_funds = rea * (ratio + dice.uniform(-0.003, 0.003))
            lines.append(
                f"2026Q{number},{bank.number},{assets:.0f},{rea:.0f},{own_funds:.0f},{own_funds * 0.8:.0f},"
                f"{'yes' if is_major else 'no'},{countercyclical + dice.uniform(-0.03, 0):.2f},"
                f"{3 * is_major},,,,{int(is_major)},{own_funds * 0.89:.0f},{assets * 1.04:.0f}"
            )
    return lines


def main() -> None:
    SAMPLES.mkdir(exist_ok=True)
    for name, lines in (("market", market_lines), ("history", history_lines), ("quarterly", quarterly_lines)):
        (SAMPLES / f"{name}.csv").write_text("\n".join(lines()) + "\n", encoding="utf-8")
    invented_exports.write(SAMPLES)
    for bank in BANKS:
        word = unicodedata.normalize("NFD", bank.name.split()[0].lower()).encode("ascii", "ignore").decode()
        stem = f"{bank.number}-{word}-{bank.year}"
        if not (SAMPLES / f"{stem}.{bank.ending}").exists():
            save(bank_workbook(bank), stem, bank.ending)
        if (bank.number, bank.year) == (91007, 2025):
            path = SAMPLES / f"{bank.number}-{word}-irrbb-{bank.year}.zip"
            invented_return.write(path, bank, books_of(bank, dice_of(bank)))
    if not (SAMPLES / "91020-provkassan-2025.xlsx").exists():
        save(pension_fund_workbook(), "91020-provkassan-2025", "xlsx")


if __name__ == "__main__":
    main()
