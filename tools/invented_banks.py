"""Invented banks, and the contracts that make up their banking books."""

import math
import random
from collections import defaultdict
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Bank:
    number: int
    name: str
    year: int
    size: str
    total_assets: float  # millions of kronor
    rea_share: float
    currencies: tuple[tuple[str, float], ...] = (("SEK", 1.0),)
    gap_share_of_rea: float = 0.006
    level: str = "Grupp"
    ending: str = "xlsx"
    extras: frozenset[str] = frozenset()

    @property
    def rea(self) -> float:
        return round(self.total_assets * self.rea_share)

    @property
    def banking_book(self) -> float:
        return self.total_assets * (0.2 if "trading" in self.extras else 1)

    @property
    def date(self) -> date:
        return date(self.year, 12, 31)


@dataclass(frozen=True)
class Flow:
    row: str
    is_coupon: bool
    days: int
    amount: float  # as typed: liabilities are positive


def having(extras: str) -> frozenset[str]:
    return frozenset(extras.split())


NORDIC = (("SEK", 0.7), ("NOK", 0.08), ("EUR", 0.13), ("USD", 0.06), ("XXX", 0.03))
TWO = (("SEK", 0.85), ("EUR", 0.15))
LARGE_2014 = having("irb pension mortgages")
LARGE_NOW = having("irb pension deposits margins holdings basis")
MEDIUM_NOW = having("holdings basis")
PENSION_NOW = having("pension holdings basis")
BANKS = (
    Bank(91001, "Exempelbanken AB", 2014, "Stor", 2_150_000, 0.24, NORDIC, 0.007, extras=LARGE_2014),
    Bank(91002, "Provbanken AB", 2014, "Stor", 1_870_000, 0.22, TWO, 0.009, extras=LARGE_2014),
    Bank(91003, "Modellbanken AB", 2014, "Stor", 1_420_000, 0.27, TWO, 0.005, extras=LARGE_2014),
    Bank(91004, "Fiktiva Banken AB", 2014, "Stor", 980_000, 0.25, TWO, 0.008, extras=LARGE_2014),
    Bank(91005, "Påhittade Hypotek AB", 2014, "Medelstor", 340_000, 0.16, extras=having("irb mortgages")),
    Bank(91006, "Sagobanken AB", 2014, "Medelstor", 265_000, 0.3, TWO, 0.01, extras=having("pension")),
    Bank(91007, "Övningsbanken AB", 2014, "Medelstor", 180_000, 0.35, TWO, 0.004, ending="xls"),
    Bank(91008, "Låtsaskredit AB", 2014, "Medelstor", 125_000, 0.32, gap_share_of_rea=0.011),
    Bank(91009, "Skissbanken AB", 2014, "Medelstor", 82_000, 0.41, extras=having("pension")),
    Bank(91010, "Tänkta Lantbanken AB", 2014, "Medelstor", 57_000, 0.38, ending="ods"),
    Bank(91011, "Utkastbanken AB", 2014, "Medelstor", 31_000, 0.45, gap_share_of_rea=0.008),
    Bank(91012, "Dockbanken AB", 2014, "Mindre", 14_000, 0.62),
    Bank(91013, "Ingenstans Sparbank", 2014, "Mindre", 4_200, 0.66, level="Solo", ending="xls"),
    Bank(91001, "Exempelbanken AB", 2024, "Stor", 2_890_000, 0.29, NORDIC, 0.0095, extras=LARGE_NOW),
    Bank(91001, "Exempelbanken AB", 2025, "Stor", 3_010_000, 0.29, NORDIC, 0.0085, extras=LARGE_NOW),
    Bank(91008, "Låtsaskredit AB", 2025, "Medelstor", 170_000, 0.42, TWO, 0.002,
         extras=having("portfolios var holdings basis")),
    Bank(91002, "Provbanken AB", 2025, "Stor", 2_640_000, 0.28, TWO, 0.007, extras=LARGE_NOW),
    Bank(91003, "Modellbanken AB", 2025, "Stor", 2_080_000, 0.3, TWO, 0.005, extras=LARGE_NOW),
    Bank(91004, "Fiktiva Banken AB", 2025, "Medelstor", 1_150_000, 0.3, TWO, 0.006, extras=PENSION_NOW),
    Bank(91005, "Påhittade Hypotek AB", 2025, "Medelstor", 610_000, 0.27, extras=MEDIUM_NOW),
    Bank(91006, "Sagobanken AB", 2025, "Medelstor", 430_000, 0.33, TWO, 0.007, extras=PENSION_NOW),
    Bank(91007, "Övningsbanken AB", 2025, "Medelstor", 290_000, 0.36, TWO, 0.004, extras=MEDIUM_NOW),
    Bank(91009, "Skissbanken AB", 2025, "Medelstor", 135_000, 0.43, extras=PENSION_NOW),
    Bank(91010, "Tänkta Lantbanken AB", 2025, "Medelstor", 96_000, 0.4, extras=MEDIUM_NOW),
    Bank(91011, "Utkastbanken AB", 2025, "Medelstor", 52_000, 0.47, extras=MEDIUM_NOW),
    Bank(91013, "Ingenstans Sparbank", 2025, "Mindre", 7_600, 0.66, level="Solo", extras=having("holdings")),
    Bank(91014, "Antagna Fondbanken AB", 2025, "Mindre", 9_000, 0.2, extras=having("trading holdings")),
)  # fmt: skip

ASSET_ROWS = ("Utlåning till kreditinstitut", "Bolån", "Övrig utlåning", "Räntebärande värdepapper")
SWAPS = "Ränteswappar"
DEPOSITS = "Icke tidsbunden inlåning"
EQUITY = "Eget kapital"
MARGINS = "varav kommersiella marginaler"

# Row, share of the balance sheet, spread over the swap rate, and the range of days to repricing.
MARKET_FUNDED = (
    (ASSET_ROWS[0], 0.08, 0.001, (1, 90)),
    (ASSET_ROWS[1], 0.33, 0.012, (5, 90)),
    (ASSET_ROWS[1], 0.17, 0.012, (180, 1800)),
    (ASSET_ROWS[2], 0.25, 0.018, (5, 180)),
    (ASSET_ROWS[2], 0.025, 0.018, (365, 3600)),
    (ASSET_ROWS[2], 0.002, 0.015, (3700, 8500)),
    (ASSET_ROWS[3], 0.1, 0.003, (90, 1500)),
    ("Skulder till kreditinstitut", 0.07, 0.001, (1, 90)),
    ("Tidsbunden inlåning", 0.08, 0.002, (30, 360)),
    ("Emitterade värdepapper", 0.41, 0.004, (90, 1800)),
    ("Emitterade värdepapper", 0.02, 0.006, (1900, 5400)),
    ("Efterställda skulder", 0.015, 0.02, (700, 1800)),
)
DEPOSIT_FUNDED = (
    (ASSET_ROWS[0], 0.14, 0.001, (1, 30)),
    (ASSET_ROWS[1], 0.42, 0.013, (5, 90)),
    (ASSET_ROWS[1], 0.05, 0.013, (180, 1400)),
    (ASSET_ROWS[2], 0.28, 0.022, (5, 90)),
    (ASSET_ROWS[3], 0.07, 0.003, (30, 700)),
    ("Skulder till kreditinstitut", 0.03, 0.001, (1, 90)),
    ("Tidsbunden inlåning", 0.13, 0.003, (90, 900)),
)


def contract(row: str, nominal: float, rate: float, days: int) -> list[Flow]:
    """The nominal amount at repricing, and annual coupons counted back from there."""
    coupons = [Flow(row, True, day, nominal * rate * min(1, days / 365)) for day in range(days, 0, -365)]
    return [Flow(row, False, days, nominal), *coupons]


def swap(nominal: float, rate: float, days: int) -> list[Flow]:
    """Receives the fixed rate if the nominal amount is positive."""
    return contract(SWAPS, nominal, rate, days) + contract(SWAPS, -nominal, rate, 80)


def signed(flow: Flow) -> float:
    if flow.row in (DEPOSITS, EQUITY, MARGINS):
        return 0
    return flow.amount if flow.row in ASSET_ROWS or flow.row == SWAPS else -flow.amount


def sensitivity(flows: list[Flow], rate: float) -> float:
    years = [flow.days / 365 for flow in flows]
    return sum(
        signed(flow) * time / math.pow(1 + rate, time) for flow, time in zip(flows, years, strict=True)
    )


def banking_book(bank: Bank, size: float, rate: float, dice: random.Random) -> list[Flow]:
    """One currency's flows. A bank that is not small hedges all but its chosen gap."""
    is_small = bank.size == "Mindre"
    flows: list[Flow] = []
    for row, share, spread, (first, last) in DEPOSIT_FUNDED if is_small else MARKET_FUNDED:
        for index in range(10):
            days = round(first + (last - first) * (index + dice.random()) / 10)
            nominal = size * share / 10 * dice.uniform(0.85, 1.15)
            flows += contract(row, nominal, rate + spread, days)
            if "margins" in bank.extras and row == ASSET_ROWS[1]:
                flows += contract(MARGINS, nominal, spread / 2, days)[1:]
    deposits = size * (0.7 if is_small else 0.31)
    profile = ((1, 0.7), (270, 0.1), (540, 0.12), (900, 0.08)) if "deposits" in bank.extras else ((1, 1.0),)
    flows += [Flow(DEPOSITS, False, days, deposits * share) for days, share in profile]
    flows.append(Flow(EQUITY, False, 1, size * (0.12 if is_small else 0.055)))
    if not is_small:
        open_by_year: dict[int, float] = defaultdict(float)
        for flow in flows:
            if flow.days > 365 and not flow.is_coupon:
                open_by_year[flow.days // 365] += signed(flow)
        for year, amount in open_by_year.items():
            flows += swap(-0.9 * amount, rate, year * 365 + 180)
        wanted = size * bank.rea_share * bank.gap_share_of_rea / 0.018
        if "deposits" in bank.extras:
            wanted += 0.2 * deposits
        flows += swap((wanted - sensitivity(flows, rate)) / sensitivity(swap(1, rate, 900), rate), rate, 900)
    return flows
