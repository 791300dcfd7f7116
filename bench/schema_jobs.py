"""The jobs on schemas as applications have them: other indexes, more columns, awkward shapes."""

from dataclasses import replace

from results import Job
from twins import Ask, Schema, Square, twin_job

TOWN = Square(25832, 540_000, 5_920_000, 30_000)
REGION = Square(4326, -4, 38, 4)
VALLEY = Square(4326, 7, 46, 0.5)
TILED = Square(3857, 950_000, 5_950_000, 40_000)
EQUATOR_METRES = 40_075_017

POINT = "ST_Point(x, y)"
IDS = "SELECT t.id FROM {t}"
JOIN = "SELECT s.id, count(*), sum(t.id) FROM {spots} JOIN {t} ON "

PARCELS = Schema(TOWN, 60_000, f"ST_Expand({POINT}, 8 + 20 * r, 25 - 15 * r)",
                 "id % 60 AS owner, id % 37 = 0 AS for_sale, md5(id::text) AS name",
                 ("([g])", "(id)", "(owner)"), probes=10)
STOPS = Schema(REGION, 100_000, POINT)
TRACKS = Schema(VALLEY, 1200, """(
    SELECT ST_MakeLine(ST_Point(x + (0.02 + 0.3 * r ^ 2) * (cos(id) * k + 9 * sin(k / 17.0)) / 300,
                                y + (0.02 + 0.3 * r ^ 2) * (sin(id) * k + 7 * cos(k / 11.0)) / 400)
                       ORDER BY k) FROM generate_series(1, 300) AS k)""", probes=30)


def ask(name: str, schema: Schema, form: str) -> Ask:
    return Ask(name, schema, (form,))


def where(name: str, schema: Schema, condition: str) -> Ask:
    return ask(name, schema, f"{IDS} WHERE {condition}")


def joined(name: str, schema: Schema, condition: str) -> Ask:
    return ask(name, schema, f"{JOIN}{condition} GROUP BY 1")


def nearest(name: str, schema: Schema, count: int, condition: str = "true") -> Ask:
    """Rows at equal distances come in any order, so the distances are compared."""
    return ask(name, schema, f"""
        SELECT s.id, round(distance::numeric, 6) FROM {{spots}}, LATERAL (
            SELECT g <-> spot::{schema.type} AS distance FROM {{t}} WHERE {condition}
            ORDER BY 1 LIMIT {count}) AS near""")


def other_indexes() -> list[Job]:
    partial = replace(PARCELS, indexes=("([g]) WHERE for_sale", "(owner)"))
    trips = Schema(REGION, 60_000, POINT,
                   "ST_Point(-4 + 4 * r, 38 + 4 * random(), 4326) AS destination",
                   ("([g])", "([destination])"))
    return [
        twin_job("OR an id",
                 where("Parcels OR an id", PARCELS, "ST_DWithin(g, {spot}, 150) OR id = {n}"),
                 joined("Parcels OR an id, in a join", PARCELS,
                        "ST_Intersects(g, spot) OR t.id = s.id")),
        twin_job("AND another index",
                 where("Parcels AND an owner", PARCELS,
                       "g && ST_Expand({spot}, 2000) AND owner = {n} % 60"),
                 where("Parcels AND owners, with a partial index", partial,
                       "for_sale AND owner < 3 AND g && ST_Expand({spot}, 1500)")),
        twin_job("Either of two columns", where(
            "Either end of a trip", trips,
            "g && ST_Expand({spot}, 0.02) OR destination && ST_Expand({spot}, 0.02)")),
    ]


def conditions() -> list[Job]:
    gaps = replace(STOPS, shape=f"CASE WHEN id % 500 > 0 THEN {POINT} END",
                   indexes=("([g])", "(id)"))
    scenes = Schema(REGION, 40_000,
                    f"ST_Expand(ST_Translate(ST_SnapToGrid({POINT}, 0.2), r / 400, r / 300), 0.12)")
    return [
        twin_job("Many regions", *(where(
            f"&& ANY of {count:,} boxes", PARCELS, "g && ANY (ARRAY(SELECT ST_Expand(spot, 30 + "
            f"{{n}}) FROM twins.spots WHERE id <= {count}))") for count in (100, 1000))),
        twin_job("ST_OrderingEquals and IS NULL",
                 where("ST_OrderingEquals", gaps,
                       "ST_OrderingEquals(g, (SELECT g FROM {t} WHERE id = {n} + 1))"),
                 where("IS NULL", gaps, "g IS NULL")),
        twin_job("Containment",
                 joined("Scenes that cover a larger box", scenes,
                        "ST_Covers(g, ST_Expand(spot, 0.5))"),
                 joined("Scenes within a smaller box", scenes,
                        "ST_Within(g, ST_Expand(spot, 0.08))"),
                 joined("Scenes by && with a tiny box", scenes, "g && ST_Expand(spot, 0.001)")),
    ]


def several_columns() -> list[Job]:
    fleet = Schema(REGION, 50_000, POINT, "id % 80 AS vehicle, id / 500 AS day",
                   ("(vehicle, [g], day)",), probes=10)
    shops = Schema(REGION, 50_000, POINT, "id % 300 AS trade", ("([g], trade)",))
    # Twenty animals, each of which is at its den in most of the hours.
    animals = Schema(VALLEY, 40_000,
                     "ST_Point(7 + id % 20 * 0.004 + (x - 7) * r ^ 12, 46 + (y - 46) * r ^ 12)",
                     "id % 20 AS animal, id / 20 AS hour", ("([g])", "(hour)", "(animal, hour)"),
                     "geography")
    return [
        twin_job("No leading column",
                 where("Place and time, of any vehicle", fleet,
                       "g && ST_Expand({spot}, 0.15) AND day BETWEEN {n} AND {n} + 2"),
                 nearest("Nearest 10, of any vehicle", fleet, 10)),
        twin_job("Later columns",
                 nearest("Nearest 3 of a rare trade", shops, 3, "trade = {n}"),
                 ask("Same place and time", animals, """
                     SELECT t.id, met.id FROM {t}, LATERAL (SELECT t.g, t.hour) AS own (at, due),
                          LATERAL (SELECT id FROM {t} WHERE ST_DWithin(g, at, 500)
                                   AND hour BETWEEN due - 1 AND due + 1) AS met
                     WHERE t.animal = {n} % 20 AND t.hour BETWEEN 10 * {n} AND 10 * {n} + 20""")),
    ]


def awkward_shapes() -> list[Job]:
    cells = Schema(Square(32633, 410_000, 5_810_000, 125), 62_500, """
        ST_Expand(ST_Point(410000.25 + id % 250 / 2.0, 5810000.25 + id / 250 / 2.0), 0.25)""")
    houses = Schema(Square(4326, 139.68, 35.66, 0.04), 60_000,
                    f"ST_Expand({POINT}, 5.5e-5, 4.5e-5)")
    survey = Schema(TOWN, 40_000, "ST_MakeLine(ST_Point(540000, y), ST_Point(570000, y + r))")
    swaths = Schema(VALLEY, 15_000, "ST_MakeLine(ST_Point(x, y - 0.05), ST_Point(x, y + 0.05))",
                    type="geography")
    lost = replace(STOPS,
                   shape=f"CASE id % 100 WHEN 0 THEN ST_Point('NaN', 'NaN') ELSE {POINT} END")
    # Each has 2,000 vertices, so the server stores it out of line.
    outlines = Schema(REGION, 250, f"ST_Buffer({POINT}, 0.05 + 0.5 * r ^ 3, 500)")
    return [
        twin_job("Small shapes",
                 joined("Cells of 0.5 m in UTM", cells, "ST_Intersects(g, spot)"),
                 joined("Houses in Tokyo", houses, "ST_Intersects(g, spot)")),
        twin_job("Long thin lines",
                 joined("Parallel lines within 3 m", survey, "ST_DWithin(g, spot, 3)"),
                 joined("Parallel lines by &&", swaths, "g && spot::geography")),
        twin_job("Winding tracks",
                 ask("Tracks in areas", TRACKS, """
                     SELECT zones.id, t.id
                     FROM (SELECT id, ST_Buffer(spot, 0.02, 32) AS area FROM {spots} OFFSET 0) zones
                     JOIN {t} ON ST_Intersects(area, g)"""),
                 nearest("Nearest track", replace(TRACKS, type="geography"), 1)),
        # GiST and PostGIS's operators disagree on the rows at NaN, so the query leaves them out.
        # It asks by @ because in PostGIS 3.3 GiST's && fetches them all, which would flatter us.
        twin_job("Rows at NaN", joined("1% of the rows at NaN", lost,
                                       "g @ ST_Expand(spot, 0.01) AND ST_X(g) <> 'NaN'")),
        twin_job("Large outlines",
                 joined("Large outlines by &&", outlines, "g && ST_Expand(spot, 0.1)")),
    ]


def plans_and_reads() -> list[Job]:
    unanalyzed = replace(STOPS, indexes=("([g])", "(id)"), analyzed_before_index=True)
    wide = replace(STOPS, columns="repeat(md5(id::text), 6) AS name", probes=10)
    scans = joined("Small scans from the system's cache", wide, "g && ST_Expand(spot, 0.02)")
    return [
        twin_job("Plan choices",
                 where("No ANALYZE since the index", unanalyzed,
                       "g && ST_Expand({spot}, 5) AND id BETWEEN 900 * {n} AND 900 * {n} + 1500"),
                 ask("A filter that cannot be estimated", STOPS, IDS +
                     " WHERE id % 30000 = {n} ORDER BY ST_Distance(g, {spot}) LIMIT 10")),
        twin_job("Read-ahead", replace(scans, cold=True), layouts=(False,)),
    ]


def tiles() -> list[Job]:
    """Lines and polygons from 4 m to 16 km across, mostly small, and a statement for each layer."""
    size = "4 * 4000 ^ (r ^ 5)"
    features = Schema(
        TILED, 80_000,
        f"""CASE WHEN id % 2 = 0 THEN ST_Expand({POINT}, {size} / 2, {size} / 3)
            ELSE ST_MakeLine(ARRAY[{POINT}, ST_Point(x + {size} * cos(id) / 2, y + {size} / 9),
                                   ST_Point(x + {size} * cos(id), y + {size} * sin(id))]) END""",
        f"""id % 2 = 0 AS is_area, id / 2 % 100 AS kind, {size} AS size,
            CASE WHEN id % 23 = 0 THEN md5(id::text) END AS name""",
        ("([g])", "(id)", "([g]) WHERE kind = 1", "([g]) WHERE kind IN (2, 3)",
         "([g]) WHERE name IS NOT NULL", "([g]) WHERE is_area AND size > 300",
         "([g]) WHERE NOT is_area AND kind < 10"))

    def zoom(level: int) -> Ask:
        pixel = EQUATOR_METRES / 2**level / 256
        layers = ["kind = 1", "kind IN (2, 3) AND is_area", "name IS NOT NULL AND NOT is_area",
                  f"name IS NOT NULL AND is_area AND size > {10 * pixel:.1f}",
                  "is_area AND size > 1000", "NOT is_area AND kind = 7", "kind = 50",
                  f"is_area AND kind >= 40 AND size > {pixel:.1f}", "NOT is_area AND kind >= 60"]
        return Ask(f"Tiles at zoom {level}", features, [
            f"SELECT id, name, ST_AsBinary(g) FROM {{t}} WHERE {layer}"
            f" AND g && ST_Expand({{spot}}, {160 * pixel:.1f}) ORDER BY size DESC"
            for layer in layers], aim=1.3)

    ways = Schema(TILED, 40_000,
                  f"ST_MakeLine({POINT}, ST_Point(x + {size}, y + {size} * sin(id)))",
                  "id % 40 AS kind", ("([g])", "([g]) WHERE kind = 0"))
    return [
        twin_job("Planning a window", where("Planning a window on lines", ways,
                                            "kind = 0 AND g && ST_Expand({spot}, 200)")),
        twin_job("Tile server", *(zoom(level) for level in (13, 16, 19))),
    ]


def schema_jobs() -> list[Job]:
    return [*other_indexes(), *conditions(), *several_columns(), *awkward_shapes(),
            *plans_and_reads(), *tiles()]
