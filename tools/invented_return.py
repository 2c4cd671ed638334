"""An invented bank's IRRBB return, as the xBRL-CSV package that it would file."""

import csv
import json
import math
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from invented_banks import ASSET_ROWS, DEPOSITS, SWAPS, Bank, Flow

DATAPOINTS = Path(__file__).resolve().parent.parent / "src" / "data" / "eba_datapoints.csv"
ENTRY_POINT = "http://www.eba.europa.eu/eu/fr/xbrl/crr/fws/irrbb/4.2/mod/irrbb.json"
BUCKET_ENDS_IN_DAYS = (1, 31, 90, 181, 273, 365, 546, *(round(365.25 * y) for y in (*range(2, 11), 15, 20)))

# Equity is in no row.
ROWS = {
    **dict(zip(ASSET_ROWS, (40, 50, 50, 120), strict=True)),
    "Skulder till kreditinstitut": 230,
    "Emitterade värdepapper": 240,
    "Efterställda skulder": 240,
    DEPOSITS: 270,
    "Tidsbunden inlåning": 420,
}
ASSETS, RECEIVED, LIABILITIES, PAID = 10, 140, 200, 470

# Template, row and column.
Cell = tuple[str, int, int]


@dataclass(frozen=True)
class Book:
    currency: str
    fx: float
    rate: float
    flows: list[Flow]  # in millions of the currency


def facts_of(book: Book) -> dict[Cell, float]:
    facts: dict[Cell, float] = defaultdict(float)
    for flow in book.flows:
        row = (RECEIVED if flow.amount > 0 else PAID) if flow.row == SWAPS else ROWS.get(flow.row)
        if row is None:
            continue
        kronor, years = abs(flow.amount) * 1e6 * book.fx, flow.days / 365
        column = 70 + 10 * sum(flow.days > end for end in BUCKET_ENDS_IN_DAYS)
        for template in ("J 05-07 a", "J 05-07 b"):
            facts[template, row, column] += kronor
            facts[template, ASSETS if row < LIABILITIES else LIABILITIES, column] += kronor
        value = kronor * math.exp(-book.rate * years)
        up, down = (value * math.expm1(-shock * years) for shock in (0.02, -0.02))
        if row in (RECEIVED, PAID):
            facts["J 02-03", row, 40] += up
        sign = 1 if row < LIABILITIES else -1
        facts["J 01", 40, 10] += sign * up
        facts["J 01", 50, 10] += sign * down
    return facts


def lines(rows: Iterable[Iterable[object]]) -> str:
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def write(path: Path, bank: Bank, books: list[Book]) -> None:
    with DATAPOINTS.open(encoding="utf-8") as file:
        table = csv.DictReader(line for line in file if not line.startswith("#"))
        ids = {(row["template"], int(row["row"]), int(row["column"])): row["datapoint"] for row in table}
    facts = [
        (cell, amount, book.currency) for book in books for cell, amount in sorted(facts_of(book).items())
    ]
    scope = "CON" if bank.level == "Grupp" else "IND"
    files = {
        "META-INF/reportPackage.json": json.dumps(
            {"documentInfo": {"documentType": "https://xbrl.org/report-package/2023"}}
        ),
        "reports/report.json": json.dumps(
            {"documentInfo": {"documentType": "https://xbrl.org/2021/xbrl-csv", "extends": [ENTRY_POINT]}}
        ),
        "reports/parameters.csv": lines(
            [
                ("name", "value"),
                ("entityID", f"rs:{bank.number}.{scope}"),
                ("refPeriod", bank.date),
                ("baseCurrency", "iso4217:SEK"),
                ("decimalsMonetary", -3),
            ]
        ),
        "reports/FilingIndicators.csv": lines(
            [("templateID", "reported"), *((f"J_0{number}.00", "true") for number in (1, 3, 6))]
        ),
    }
    names = {"J 01": "j_01.00", "J 02-03": "j_03.00", "J 05-07 a": "j_06.00.a", "J 05-07 b": "j_06.00.b"}
    for template, name in names.items():
        own = [
            (ids[cell], round(amount), f"eba_CU:{code}")
            for cell, amount, code in facts
            if cell[0] == template
        ]
        files[f"reports/{name}.csv"] = lines([("datapoint", "factValue", "SCI"), *own])
    with zipfile.ZipFile(path, "w") as package:
        for name, text in files.items():
            # With no time of its own, so that the same bank gives the same file.
            package.writestr(zipfile.ZipInfo(f"{path.stem}/{name}"), text, zipfile.ZIP_DEFLATED)
