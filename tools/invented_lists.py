"""The rows of the list sheets for an invented bank. Amounts are in millions."""

import random

from invented_banks import Bank

Row = list[str | float | None]

SECTOR_SHARES = (8, 3, 36, 5, 16, 4, 1, 3, 7, 3, 4, 6, 4, 9)
REGION_SHARES = (62, 9, 5, 7, 2, 1, 2, 3, 0.5, 3, 2, 0, 0, 2.5, 1)


def shares(total: float, weights: tuple[float, ...], dice: random.Random) -> list[float]:
    drawn = [weight * dice.uniform(0.8, 1.2) for weight in weights]
    return [round(total * weight / sum(drawn), 1) for weight in drawn]


def names(bank: Bank, dice: random.Random) -> list[Row]:
    is_irb = "irb" in bank.extras
    count, part = (600, 0.25) if is_irb else (40, 0.09)
    weights = tuple(1 / (rank + 25) for rank in range(count))
    rows: list[Row] = []
    for rank, exposure in enumerate(shares(bank.total_assets * part, weights, dice), 1):
        row: Row = [f"Motpart {rank}", "Institut" if rank % 9 == 0 else "Företag", exposure]
        if is_irb:
            expected, unexpected = dice.uniform(0.0003, 0.002), dice.uniform(0.02, 0.045)
            row += [
                dice.choice((0.25, 0.35, 0.45)),
                round(exposure * expected, 3),
                round(exposure * unexpected, 3),
            ]
        rows.append(row)
    return rows


def holdings(bank: Bank, dice: random.Random) -> list[Row]:
    kinds = (
        ("Statsobligation", "Stater", "AAA", 8.0),
        ("Kommunobligation", "Kommuner och regioner", "AA+", 3.0),
        ("Bostadsobligation", "Säkerställda obligationer", "Aaa", 4.0),
        ("Bankobligation", "Kreditinstitut", "A+", 0.4),
        ("Företagsobligation", "Övriga", "BBB+", 0.2),
    )
    is_small = bank.size == "Mindre"
    weights = tuple(weight for *_, weight in kinds for _ in range(3))
    rows: list[Row] = []
    for index, value in enumerate(shares(bank.banking_book * (0.07 if is_small else 0.1), weights, dice)):
        name, category, rating, _ = kinds[index // 3]
        coupon, maturity = (
            round(dice.uniform(0.01, 0.04), 4),
            round(dice.uniform(0.5, 2 if is_small else 3.5), 2),
        )
        rows.append([f"{name} {index % 3 + 1}", category, rating, None, None, "SEK", value, coupon, maturity])
    return rows


def portfolios(bank: Bank) -> list[Row]:
    price = round(bank.total_assets * 0.035)
    rows: list[Row] = [["Köpt portfölj", "SEK", price, 0.025, 1.0, -0.5, round(price * 0.36)]]
    rows += [
        ["Köpt portfölj", None, None, None, None, n + 0.5, round(price * 0.3 * 0.7**n)] for n in range(8)
    ]
    return rows


def mortgages(bank: Bank) -> list[Row]:
    grades = ((0.0004, 0.3), (0.001, 0.3), (0.0025, 0.2), (0.007, 0.13), (0.02, 0.05), (0.08, 0.02))
    return [[round(bank.total_assets * 0.35 * share), pd, 0.11] for pd, share in grades]


def pension_flows(name: str | None, obligations: float, bonds: float) -> list[Row]:
    def flows(year: int) -> Row:
        assets = round(bonds * 0.115, 1) if year < 10 else None
        return [name, year + 0.5, assets, round(obligations * 0.05 * 0.975**year, 1)]

    return [flows(year) for year in range(50)]


def pension_items(bank: Bank) -> tuple[list[Row], list[Row]]:
    """The items and the cash flows."""
    size, main = round(bank.total_assets * 0.008), "Pensionsstiftelsen"

    def row(item: str, share: float, *rest: str | float | None) -> Row:
        return [main, item, round(size * share, 1), *rest]

    common = [row("Fastigheter", 0.1), row("Valutaexponering", 0.12, "USD"), row("Dödlighetsrisk", 0.05)]
    if bank.year < 2021:
        return [
            row("Förpliktelser", 0.55, "SEK nominell", 17),
            row("Förpliktelser", 0.45, "SEK real", 19),
            row("Räntebärande tillgångar", 0.35, "SEK nominell", 5),
            row("Räntebärande tillgångar", 0.2, "SEK nominell", 3, 0.006),
            row("Svenska aktier", 0.3),
            row("Utländska aktier", 0.2),
            *common,
            row("Aktuariell justering", 0.24),
        ], []
    return [
        row("Förpliktelser", 1),
        [main, "Långsiktig terminsränta", 0.033],
        row("Aktier typ A", 0.42),
        row("Aktier typ B", 0.06),
        row("Typ C-tillgångar", 0.05),
        row("Räntebärande tillgångar", 0.25, "Undantagen", 6, None, "Staten"),
        row("Räntebärande tillgångar", 0.2, "SOBL", 3.5, None, "Emittent 1"),
        row("Räntebärande tillgångar", 0.08, 2, 4, None, "Emittent 2"),
        *common,
        ["Äldre plan", "Pensionstillgångar", 64],
        ["Äldre plan", "Förpliktelser IAS 19", 48],
        ["Utlandsstiftelsen", "Pensionstillgångar", 1900],
        ["Utlandsstiftelsen", "Förpliktelser", 1400],
        ["Utlandsstiftelsen", "Riskkänsligt kapitalkrav", 410],
        ["Försäkrad plan", "Förpliktelser", 350, "Försäkrad"],
    ], pension_flows(main, size, size * 0.53)


TRAFFIC_LIGHT: list[Row] = [
    ["Kapitalbuffert", 15_800],
    ["Aktier, utvecklade marknader", 14_500],
    ["Aktier, tillväxtmarknader", 1_900],
    ["Onoterade aktier", 2_200],
    ["Fastigheter", 5_100],
    ["Kreditexponering", 9_000, "AAA", 3.2],
    ["Kreditexponering", 3_100, "BBB+", 4.1],
    ["Valutaexponering", 2_400, "USD"],
    ["Driftskostnadsrisk", 60],
    ["Dödlighetsrisk", 1_250],
    ["Sjuklighetsrisk", 140],
    ["J15", 310],
    ["J16", 21_000],
]
