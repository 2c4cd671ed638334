"""An invented bank's lists of contracts, exposures and holdings.

invented_book.csv has a row for each kind of contract. Here its assets are shared out among borrowers.
"""

import csv
import random
from pathlib import Path

Row = dict[str, str]

BOOK = Path(__file__).with_name("invented_book.csv")
TITLE = "Exempel: Skissbanken AB och alla avtal och motparter är påhittade"
OF_EXPOSURES = ("Motpart", "Koncern", "Exponeringsklass", "SNI", "Land", "Riskvägt belopp")
OF_HOLDINGS = ("Emittentkategori", "Kreditbetyg", "Marknadsvärde")
ROWS = {"Placering-1": 8, "Bolån-1": 300, "Bolån-2": 110, "Bolån-3": 60, "Företagslån-1": 90}
CODES = ("68.201", "68.202", "68.203", "41.200", "47.112", "01.500", "25.620", "49.410", "55.101", "62.010")
# The name, the issuer category, the exposure class, the rating and the risk weight.
ISSUERS = (
    ("Svenska staten", "Stater", "Stater och centralbanker", "AAA", 0.0),
    ("Påhittad kommun", "Kommuner och regioner", "Kommuner", "AA+", 0.0),
    ("Påhittat hypotek", "Säkerställda obligationer", "Institut", "Aaa", 0.1),
    ("Påhittad kommun", "Kommuner och regioner", "Kommuner", "AA", 0.0),
    ("Påhittad bank", "Kreditinstitut", "Institut", "A+", 0.2),
)


def borrower(row: Row, number: int, dice: random.Random) -> tuple[Row, float]:
    """Its columns, and its risk weight."""
    if row["Post"] == "Räntebärande värdepapper":
        name, category, kind, rating, weight = ISSUERS[number % len(ISSUERS)]
        value = int(row["Nominellt belopp"]) * dice.uniform(0.98, 1.02)
        return {
            "Motpart": name if category == "Stater" else f"{name} {number % 20 + 1}",
            "Exponeringsklass": kind,
            "Emittentkategori": category,
            "Kreditbetyg": rating,
            "Marknadsvärde": f"{value:.0f}",
        }, weight
    if row["Post"] == "Utlåning till kreditinstitut":
        country = dice.choice(("SE", "NO", "DK"))
        return {"Motpart": f"Påhittad bank {number}", "Exponeringsklass": "Institut", "Land": country}, 0.2
    if row["Id"].startswith("Företagslån"):
        countries = ("FI", "DE", "NL") if row["Valuta"] == "EUR" else ("SE", "SE", "SE", "NO", "DK")
        return {
            "Motpart": f"Påhittat bolag {number} AB",
            "Koncern": f"Påhittad koncern {number % 7 + 1}" if number % 6 == 0 else "",
            "Exponeringsklass": "Företag",
            "SNI": dice.choice(CODES),
            "Land": dice.choice(countries),
        }, 0.85
    weight = 0.35 if row["Post"] == "Bolån" else 0.75
    return {"Motpart": f"Kund {number}", "Exponeringsklass": "Hushåll"}, weight


def contracts(book: list[Row]) -> list[Row]:
    assets = ("Utlåning till", "Bolån", "Övrig utlåning", "Icke tidsbundna", "Räntebärande")
    dice = random.Random(91009)
    rows: list[Row] = []
    for pool in book:
        if not pool["Post"].startswith(assets):
            rows.append(pool)
            continue
        whole = int(pool["Nominellt belopp"])
        weights = [dice.uniform(0.5, 1.5) for _ in range(ROWS.get(pool["Id"], 20))]
        amounts = [int(round(whole * weight / sum(weights), -3)) for weight in weights]
        amounts[0] += whole - sum(amounts)
        for part, amount in enumerate(amounts, 1):
            row = pool | {"Id": f"{pool['Id']}-{part}", "Nominellt belopp": str(amount), "Land": "SE"}
            columns, weight = borrower(row, len(rows) + 1, dice)
            row |= columns
            rows.append(row | {"Riskvägt belopp": f"{weight * int(exposure_of(row)):.0f}"})
    return rows


def exposure_of(row: Row) -> str:
    return row.get("Marknadsvärde", row["Nominellt belopp"])


def write_list(path: Path, columns: tuple[str, ...], rows: list[Row]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        file.write(TITLE + "\n")
        writer = csv.DictWriter(file, columns, extrasaction="ignore", delimiter=";", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def write(folder: Path) -> None:
    book = list(csv.DictReader(BOOK.read_text("utf-8").splitlines(), delimiter=";"))
    rows = contracts(book)
    write_list(folder / "91009-skissbanken-avtal-2025.csv", (*book[0], *OF_EXPOSURES, *OF_HOLDINGS), rows)
    # A list of exposures has no item to show a mortgage by.
    exposures = [
        row | {"Exponering": exposure_of(row), "Bransch": "Bostadskrediter" if row["Post"] == "Bolån" else ""}
        for row in rows
        if "Motpart" in row
    ]
    columns = ("Id", "Valuta", "Exponering", *OF_EXPOSURES, "Bransch")
    write_list(folder / "91009-skissbanken-exponeringar-2025.csv", columns, exposures)
    holdings = [row for row in rows if "Emittentkategori" in row]
    columns_of_holdings = ("Id", "Valuta", "Ränta", "Förfallodag", *OF_HOLDINGS)
    write_list(folder / "91009-skissbanken-innehav-2025.csv", columns_of_holdings, holdings)
