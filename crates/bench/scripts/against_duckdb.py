"""`run --stats` against DuckDB counting the same violations, on one thread each.

Its arguments are a folder from `tercet-bench write-feed`, and the command. It writes the feed as CSV there.
"""

import csv
import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import duckdb

CLOSED, HOME = "StandardStatus = 'Closed'", "PropertyType = 'Residential'"

# When each of the feed's rules is violated, in order. Those that a REJECT before them can skip say so.
VIOLATIONS = [
    "ListPrice <= 0",
    "ListPrice > 50000000",
    "ListPrice < OriginalListPrice * 0.8",
    f"{HOME} AND ListPrice // LivingArea > 1800",
    "length(ListingId) != 11",
    "StandardStatus NOT IN ('Active', 'Pending', 'Closed', 'Expired', 'Withdrawn')",
    "PropertyType NOT IN ('Residential', 'Land', 'Commercial', 'Farm')",
    "PropertyType = 'Land' AND PropertySubType IN ('Cabin', 'Manufactured')",
    f"{CLOSED} AND ClosePrice IS NULL",
    "ClosePrice > ListPrice * 1.5",
    "StandardStatus IN ('Active', 'Expired') AND ClosePrice IS NOT NULL",
    f"{CLOSED} AND CloseDate IS NULL",
    "CloseDate < ListingContractDate",
    "CloseDate >= ListingContractDate AND CloseDate - OnMarketDate > 365",
    "ExpirationDate <= ListingContractDate",
    "ExpirationDate > ListingContractDate + 366",
    "OnMarketDate < ListingContractDate",
    "OnMarketDate - ListingContractDate > 26",
    "BedroomsTotal < 0 OR BedroomsTotal > 30",
    f"{HOME} AND BedroomsTotal IS NULL",
    "BathroomsTotalInteger != BathroomsFull + BathroomsHalf",
    f"{HOME} AND BathroomsFull < 1",
    "LivingArea > BuildingAreaTotal",
    "LivingArea < BedroomsTotal * 110",
    "PropertySubType = 'Condominium' AND LotSizeAcres > 8.8",
    "YearBuilt < 1800 OR YearBuilt > year(ListingContractDate) + 2",
    "ParkingTotal != coalesce(GarageSpaces, 0) + coalesce(OpenParkingSpaces, 0)",
    "City NOT IN ('Cloquet', 'Duluth', 'Esko', 'Hermantown', 'Proctor', 'Superior')",
    "StateOrProvince != 'MN' AND StateOrProvince != 'WI'",
    "length(PostalCode) != 5",
    "Latitude < 43.0 OR Latitude > 49.5",
    "AssociationYN AND AssociationFee IS NULL",
    "AssociationYN AND coalesce(AssociationFee, 0) > 740",
    "PoolPrivateYN AND PropertyType = 'Land' AND LotSizeAcres < 1",
    "list_contains({Cooling}, 'None') AND len({Cooling}) > 1",
    HOME + " AND coalesce(len({Heating}), 0) = 0 AND YearBuilt > 2000",
    "PublicRemarks IS NULL OR length(PublicRemarks) > 2000",
    "substr(ListAgentKey, 1, 2) != 'AG'",
    "StandardStatus = 'Active' AND PhotosCount < 1",
    "TaxAnnualAmount > ListPrice // 20",
]
LISTS = ("Cooling", "Heating")


def write_table(lines: Path, table: Path) -> None:
    def cell(key: str, value: object) -> object:
        if key in LISTS and isinstance(value, list):
            return ",".join(value)
        return json.dumps(value) if isinstance(value, bool | list) else value

    with lines.open() as source, table.open("w", newline="") as target:
        writer = csv.writer(target)
        for number, listing in enumerate(map(json.loads, source)):
            if number == 0:
                writer.writerow(listing)
            writer.writerow(cell(*field) for field in listing.items())


def theirs(path: Path) -> Callable[[], list[int]]:
    """The types of the columns are found beforehand, so that the query pays for no guessing."""
    database = duckdb.connect(config={"threads": 1})
    is_table = path.suffix == ".csv"
    reader = "read_csv" if is_table else "read_json"
    described = database.sql(f"DESCRIBE FROM {reader}('{path}')").fetchall()
    columns = {name: kind for name, kind, *_ in described} | {"PostalCode": "VARCHAR"}
    lists = {name: f"string_split({name}, ',')" if is_table else name for name in LISTS}
    counts = ", ".join(f"count(*) FILTER ({test.format(**lists)})" for test in VIOLATIONS)
    form = "header = true, auto_detect = false" if is_table else "format = 'newline_delimited'"
    query = f"SELECT {counts} FROM {reader}('{path}', columns = {columns}, {form})"
    return lambda: list(database.sql(query).fetchall()[0])


def ours(command: str, rules: Path, path: Path) -> Callable[[], list[int]]:
    run = [command, "run", str(rules), str(path), "--stats", "--format", "json", "--jobs", "1"]
    return lambda: [
        json.loads(row)["violations"] for row in subprocess.run(run, capture_output=True).stdout.splitlines()
    ]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main(folder: str, command: str) -> None:
    lines, table = Path(folder, "feed.jsonl"), Path(folder, "feed.csv")
    if not table.exists():
        write_table(lines, table)
    print(f"\nThe feed with --stats, against DuckDB {duckdb.__version__}")
    for path in (lines, table):
        contenders = [ours(command, Path(folder, "rules.json"), path), theirs(path)]
        if contenders[0]() != contenders[1]():
            sys.exit(f"the counts differ on {path.name}: {[count() for count in contenders]}")
        rounds = [[seconds(work) for work in contenders] for _ in range(9)]
        tercet, peer = (median(own) for own in zip(*rounds, strict=True))
        print(f"  {path.name:<12} Tercet {tercet:.3f} s, DuckDB {peer:.3f} s, {peer / tercet:.2f} ×")


if __name__ == "__main__":
    main(*sys.argv[1:])
