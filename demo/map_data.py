"""The table and the functions behind the map."""

from pathlib import Path
from typing import Any

import psycopg

from geonames import read_places
from load_places import DEFAULT_DUMP
from user_places import read_spots

Connection = psycopg.Connection[tuple[Any, ...]]

# Each town gets points by its population, which thin out with the distance from its centre.
# Rounding the running total, and not each town's share, gives exactly the rows asked for.
SCATTERED = """
    SELECT name, lon + reach * cos(turn) / cosd(lat), lat + reach * sin(turn) FROM (
        SELECT name || ' ' || number AS name, lon, lat, 2 * pi() * random() AS turn,
               -ln(1 - random()) * sqrt(population) / 12000 AS reach
        FROM (SELECT *, %(rows)s * sum(population) OVER (ROWS UNBOUNDED PRECEDING) AS share,
                     sum(population) OVER () AS total FROM given) AS towns,
             generate_series(1, (div(share, total)
                                 - div(share - %(rows)s * population, total))::int) AS number
    ) AS drawn"""


def load(db: Connection, path: Path | None, rows: int) -> list[str]:
    """The user's own points or else, without a path, `rows` round the world's towns.

    Returns the notes on what was skipped or inferred.
    """
    spots, notes = read_spots(path) if path else ([], [])
    given = ([(*spot, 1) for spot in spots] if path else
             [(town.name, town.lon, town.lat, town.population)
              for town in read_places(DEFAULT_DUMP)])
    db.execute("""
        SET client_min_messages = warning; SET work_mem = '512MB'; SELECT setseed(0);
        CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
        CREATE TEMPORARY TABLE given (name text, lon float8, lat float8, population bigint);
        CREATE TABLE places (
            name text, lon float8, lat float8,
            cell sfc_cell(58) GENERATED ALWAYS AS (sfc_encode(lon, lat)) STORED)""")
    with db.cursor().copy("COPY given FROM STDIN") as copy:
        for row in given:
            copy.write_row(row)
    db.execute(f"""
        INSERT INTO places SELECT * FROM (
            SELECT name, lon - 360 * round(lon / 360), lat
            FROM ({"SELECT name, lon, lat FROM given" if path else SCATTERED}) AS p (name, lon, lat)
        ) AS wrapped (name, lon, lat) ORDER BY sfc_encode(lon, lat)""", {"rows": rows})
    db.execute("CREATE INDEX ON places (cell)")
    db.execute("VACUUM ANALYZE places")
    db.execute(Path(__file__).with_name("map_tiles.sql").read_bytes())
    return notes
