"""The benchmark's yardstick for `fill`: QuantLib builds the coupons of a list of monthly loans.

Usage: quantlib_coupons.py LIST.csv. Needs QuantLib, which has no type information.
"""

import csv
import importlib
import sys

ql = importlib.import_module("QuantLib")
REPORTING_DATE = ql.Date(31, 12, 2025)
DAY_COUNT = ql.Thirty360(ql.Thirty360.European)


def interest(loan: dict[str, str]) -> float:
    maturity = ql.DateParser.parseISO(loan["Förfallodag"])
    months = 12 * (maturity.year() - REPORTING_DATE.year()) + maturity.month() - REPORTING_DATE.month()
    start = maturity - ql.Period(months, ql.Months)
    rules = (ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
    schedule = ql.Schedule(start, maturity, ql.Period(ql.Monthly), *rules)
    balances = [float(loan["Nominellt belopp"]) * (1 - paid / months) for paid in range(months)]
    coupons = ql.FixedRateLeg(schedule, DAY_COUNT, balances, [float(loan["Ränta"]) / 100])
    return float(sum(coupon.amount() for coupon in coupons))


def main() -> None:
    with open(sys.argv[1], encoding="utf-8", newline="") as file:
        print(sum(interest(loan) for loan in csv.DictReader(file)))


if __name__ == "__main__":
    main()
