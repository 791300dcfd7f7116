"""The jobs that time another spelling of a query against the plain one, on the same table."""

from dataclasses import dataclass
from typing import Iterator

from database import Connection, connect
from results import Job, Result, Target
from twins import Ask, Schema, Square

MOST_TIMES_SLOWER = 1.5

SITES = Schema(Square(4326, 0, 40, 20), 100_000, "ST_Point(x, y)",
               type="geometry(Point, 4326)", probes=1000)
ON_GLOBE = Schema(SITES.square, 100_000, "ST_Point(x, y)", type="geography(Point, 4326)",
                  probes=1000)
HOUSES = Schema(Square(3857, 1_000_000, 6_000_000, 50_000), 100_000,
                "ST_MakeEnvelope(x, y, x + 8 + 60 * r ^ 3, y + 8 + 40 * random() ^ 3)",
                type="geometry(Polygon, 3857)", check="ST_IsValid(g)")

IDS = "SELECT t.id FROM {t} WHERE "
PAIRS = "SELECT s.id, t.id FROM {spots} JOIN {t} ON "
DEGREES = "ST_Expand({spot}, 0.15)"
METRES = "ST_Expand({spot}, 300)"


@dataclass(frozen=True)
class Respelling(Ask):
    """It has two forms: the other spelling, and then the plain one that gives the same rows."""

    def turns(self, db: Connection, side: str) -> list[list[str]]:
        return [[forms[side != "ours"]] for forms in super().turns(db, "ours")]

    def against_plain(self) -> Result:
        with connect() as db:
            statements, wrong = self.trial(db)
            other, plain = self.best_times(db, statements)
        return Result(self.name, "the plain spelling", "s", other, plain,
                      Target(MOST_TIMES_SLOWER, at_most=True),
                      {"Note": "WRONG" if wrong else "same rows"}, wrong=wrong)


def instead(name: str, schema: Schema, other: str, plain: str, start: str = IDS) -> Respelling:
    return Respelling(name, schema, (start + other, start + plain))


def bounded(name: str, schema: Schema, condition: str, by_hand: str) -> Respelling:
    """No plain call gives the same rows, so a user would put a box in front of the condition."""
    return instead(name, schema, condition, f"{by_hand} AND {condition}")


def spelling_job(name: str, *asks: Respelling) -> Job:
    def run(_: Connection) -> Iterator[Result]:
        for schema in dict.fromkeys(ask.schema for ask in asks):
            with connect() as db:
                schema.load_source(db)
                schema.load(db, "ours", clustered=True)
            yield from (ask.against_plain() for ask in asks if ask.schema == schema)
        with connect() as db:
            db.execute("DROP SCHEMA twins CASCADE")

    return Job(name, run)


def spelling_jobs() -> list[Job]:
    tile = f"ST_Transform({DEGREES}, 3857)"
    within = "ST_{0}(g) BETWEEN ST_{0}({{spot}}) - 0.15 AND ST_{0}({{spot}}) + 0.15"
    km = "ST_Distance(g, {spot}::geography)"
    return [
        spelling_job(
            "Wrappers",
            instead("A cast", HOUSES, f"g::geometry(Geometry, 3857) && {METRES}", f"g && {METRES}"),
            instead("ST_Transform to its own SRID", SITES,
                    f"ST_Intersects(ST_Transform(g, 4326), {DEGREES})",
                    f"ST_Intersects(g, {DEGREES})"),
            instead("ST_Transform to 3857", SITES, f"ST_Intersects(ST_Transform(g, 3857), {tile})",
                    f"ST_Intersects(g, ST_Transform({tile}, 4326))"),
            bounded("A cast to geometry", ON_GLOBE, f"ST_Intersects(g::geometry, {DEGREES})",
                    "ST_DWithin(g, {spot}::geography, 22000)")),
        spelling_job(
            "Derived shapes",
            bounded("ST_Centroid", HOUSES, f"ST_Intersects({METRES}, ST_Centroid(g))",
                    f"g && {METRES}"),
            bounded("ST_Buffer", HOUSES, f"ST_Intersects({METRES}, ST_Buffer(g, 50))",
                    "g && ST_Expand({spot}, 350)")),
        spelling_job(
            "Other ways to say near",
            instead("Kilometres", ON_GLOBE, f"{km} / 1000 < 15", f"{km} < 15000"),
            instead("Nearest 10, in kilometres", ON_GLOBE, f"{km} / 1000 LIMIT 10",
                    f"{km} LIMIT 10", "SELECT t.id FROM {t} ORDER BY "),
            instead("ST_Distance = 0", HOUSES, f"ST_Distance(g, {METRES}) = 0",
                    f"ST_Intersects(g, {METRES})"),
            instead("ST_DistanceSpheroid", SITES, "ST_DistanceSpheroid(g, {spot}) < 15000",
                    "ST_Distance(g::geography, {spot}::geography) < 15000"),
            instead("Ranges of ST_X and ST_Y", SITES,
                    " AND ".join(within.format(axis) for axis in "XY"),
                    f"ST_Intersects(g, {DEGREES})"),
            instead("ST_Relate", HOUSES, f"ST_Relate(g, {METRES}, 'T********')",
                    f"ST_Intersects(g, {METRES})"),
            instead("An area of intersection", HOUSES,
                    f"ST_Area(ST_Intersection(g, {METRES})) > 0", f"ST_Intersects(g, {METRES})"),
            instead("Kilometres, in a join", ON_GLOBE, "ST_Distance(g, spot::geography) / 1000 < 3",
                    "ST_Distance(g, spot::geography) < 3000", PAIRS),
            instead("ST_Distance = 0, in a join", HOUSES, "ST_Distance(g, spot) = 0",
                    "ST_Intersects(g, spot)", PAIRS)),
    ]
