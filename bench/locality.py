"""How well each ordering keeps the rows of an answer together, on the real places."""

from string import Template
from typing import Iterator

from database import Connection, value
from race import OUTER_ROW
from results import Job, Result
from tables import CELL, GEOMETRY_POINT, IPIX, LEAF, NEAR_PLACES, REAL_PLACES, Table

PLACES = Table(CELL, REAL_PLACES)
PEER_KEYS = {
    "q3c": IPIX,
    "ST_GeoHash": f'ST_GeoHash({GEOMETRY_POINT}, 12) COLLATE "C"',
    "PostGIS's sort order": GEOMETRY_POINT,
}


def ranges_and_pages(db: Connection, key: str) -> tuple[float, float]:
    """The means over `answers`, in a table that is written in the order of `key`."""
    with db.transaction():
        db.execute(f"""
            CREATE TEMPORARY TABLE ordered ON COMMIT DROP AS
            SELECT id, (row_number() OVER (ORDER BY {key}, id))::int AS position, lon, lat
            FROM {REAL_PLACES.name} ORDER BY position;
            ANALYZE ordered""")
        # Along a run of consecutive rows, position less rank is constant.
        [(ranges, pages)] = db.execute("""
            SELECT avg(ranges)::float8, avg(pages)::float8 FROM (
                SELECT count(DISTINCT run) AS ranges, count(DISTINCT page) AS pages FROM (
                    SELECT query, (ordered.ctid::text::point)[0] AS page,
                           position - rank() OVER (PARTITION BY query ORDER BY position) AS run
                    FROM answers JOIN ordered USING (id)) AS found
                GROUP BY query) AS each_query""")
    return ranges, pages


def locality(name: str, form: str) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        db.execute(f"""
            CREATE TEMPORARY TABLE answers AS
            SELECT q.id AS query, found.id FROM {NEAR_PLACES.name} AS q,
            LATERAL (SELECT id FROM {PLACES.name} {Template(form).substitute(OUTER_ROW)}) AS found;
            ANALYZE answers""")
        rows = value(db, "SELECT count(*)::float8 / count(DISTINCT query) FROM answers")
        ours = ranges_and_pages(db, LEAF)
        peers = {peer: ranges_and_pages(db, key) for peer, key in PEER_KEYS.items()}
        db.execute("DROP TABLE answers")
        for index, unit in enumerate(("ranges", "pages")):
            for peer, theirs in peers.items():
                yield Result(name, peer, unit, ours[index], theirs[index],
                             details={"Rows": f"{rows:,.1f}"})

    return Job(name, run, [PLACES], [NEAR_PLACES])
