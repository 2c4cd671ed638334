"""Writes src/data/countries.csv from Debian's packages iso-codes and unicode-cldr-core.

The codes and the ISO names are those of iso-codes. The common names and the UN's regions (M49) are those of
Unicode's CLDR. The only argument is CLDR's folder, if it is not where Debian puts it.
"""

import csv
import gettext
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

TARGET = Path(__file__).parent.parent / "src" / "data" / "countries.csv"
ISO_CODES = Path("/usr/share/iso-codes/json/iso_3166-1.json")
EUROPE, NORTHERN_AMERICA = "150", "021"

OWN_REGIONS = {
    "SE": "sweden",
    "NO": "norway",
    "DK": "denmark",
    "FI": "finland",
    "EE": "estonia",
    "LV": "latvia",
    "LT": "lithuania",
    "DE": "germany",
    "PL": "poland",
    "GB": "united_kingdom",
    "RU": "russia",
    "JP": "japan",
    # The UN has it in Asia, but it is in the EU.
    "CY": "other_europe",
}
# What the EU's statistics write.
OTHER_CODES = {"GB": ["UK"], "GR": ["EL"]}
OTHER_NAMES = {
    "BY": ["Belarus", "Vitryssland"],
    "GB": ["Great Britain", "England"],
    "NL": ["Holland", "The Netherlands"],
    "TR": ["Turkey", "Türkiye"],
}


def countries_in(region: str, cldr: Path) -> set[str]:
    groups = ElementTree.parse(cldr / "supplemental" / "supplementalData.xml").findall(
        "territoryContainment/group"
    )
    parts = {group.attrib["type"]: group.attrib["contains"] for group in groups if not group.get("status")}
    found, waiting = set(), [region]
    while waiting:
        code = waiting.pop()
        found.add(code)
        waiting += parts.get(code, "").split()
    return found


def common_names(cldr: Path) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for language in ("sv", "en"):
        locale = ElementTree.parse(cldr / "main" / f"{language}.xml")
        for territory in locale.findall("localeDisplayNames/territories/territory"):
            names.setdefault(territory.attrib["type"], []).append(territory.text or "")
    return names


def main() -> None:
    cldr = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/unicode/cldr/common")
    regions = dict.fromkeys(countries_in(EUROPE, cldr), "other_europe")
    regions |= dict.fromkeys(countries_in(NORTHERN_AMERICA, cldr), "north_america") | OWN_REGIONS
    common = common_names(cldr)
    swedish = gettext.translation("iso_3166-1", "/usr/share/locale", languages=["sv"])
    # Kosovo has no ISO code, and these two are in common use.
    countries = [*json.loads(ISO_CODES.read_text("utf-8"))["3166-1"], {"alpha_2": "XK", "alpha_3": "XKX"}]
    with TARGET.open("w", encoding="utf-8", newline="") as file:
        file.write("# Made by tools/make_countries.py from iso-codes (ISO 3166-1) and Unicode's CLDR.\n")
        file.write("# Each line has FI's region, the country's codes, and its names.\n")
        writer = csv.writer(file, delimiter=";", lineterminator="\n")
        for country in sorted(countries, key=lambda country: country["alpha_2"]):
            code = country["alpha_2"]
            english = [country[key] for key in ("name", "common_name", "official_name") if key in country]
            names = [*common[code], *english, *map(swedish.gettext, english), *OTHER_NAMES.get(code, [])]
            codes = " ".join([code, country["alpha_3"], *OTHER_CODES.get(code, [])])
            writer.writerow([regions.get(code, "other_countries"), codes, *dict.fromkeys(names)])


if __name__ == "__main__":
    main()
