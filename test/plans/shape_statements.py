"""Searches aimed at a situation's specimens, with shapes that are often misfits themselves.

Here PostGIS may have two answers for a row: a sequential scan goes by the vertices where GiST goes
by the box, and the first row is tested by another method than later ones. So each statement selects
only ids, and says how to ask for those other answers."""

from itertools import cycle

from specimens import line, point, polygon, quantized, square, stub, tick, with_stray_hole
from statements import Statement, Writer

# Each call, and the test of boxes that GiST puts in front of it.
ON_THE_PLANE = {
    "boxes meet": ("{row} && {shape}", "true"),
    "intersects": ("ST_Intersects({row}, {shape})", "{row} && {shape}"),
    "covers": ("ST_Covers({row}, {shape})", "{row} ~ {shape}"),
    "within": ("ST_Within({row}, {shape})", "{row} @ {shape}"),
    "near": ("ST_DWithin({row}, {shape}, {metres} / 1e5)",
             "{row} && ST_Expand({shape}, {metres} / 1e5)"),
    # PostGIS puts an empty value at the largest float. GiST of two dimensions serves no such call.
    "within any distance in space": ("ST_3DDWithin({row}, {shape}, 1e39)", "true"),
}
# A box on the globe may be too wide, but it always holds the vertices, so the call alone decides.
ON_THE_GLOBE = {
    "boxes meet on the globe": ("{row} && _ST_Expand({shape}, 10 * {metres})", "true"),
    "near, as older clients ask": ("{row} && _ST_Expand({shape}, 10 * {metres})"
                                   " AND ST_Distance({row}, {shape}) < 10 * {metres}", "true"),
    "intersects on the globe": ("ST_Intersects({row}, {shape})", "true"),
    "near on the globe": ("ST_DWithin({row}, {shape}, {metres})", "true"),
}


class ShapeWriter(Writer):
    statements_per_situation = 39

    def __init__(self, situation):
        super().__init__(situation)
        self.specimens = cycle(situation.specimens)

    def shape_at(self, lon, lat):
        size = self.choice([0.002, 0.02, 0.1])
        return self.choice([
            point(lon, lat), point(lon, lat), line((lon, lat), (lon + size, lat - size)),
            polygon(square(lon, lat, 5 * size)), stub(lon, lat), with_stray_hole(lon, lat, size),
            quantized(tick(lon, lat, size)), quantized(polygon(square(lon, lat, 5 * size))),
        ])

    def question(self):
        calls = {**ON_THE_GLOBE, **(ON_THE_PLANE if self.situation.key.calls == "geometry" else {})}
        specimen = next(self.specimens)
        hard = [(name, shape) for name, shape in specimen.hard_questions if name in calls]
        if hard and self.chance(0.5):
            return self.choice(hard)
        return self.choice(list(calls)), self.shape_at(*self.choice(specimen.targets))

    def statement(self):
        name, shape = self.question()
        traits = {name, "quantized shape"} if "Quantize" in shape else {name}
        row, (call, boxes) = "p.geom", {**ON_THE_PLANE, **ON_THE_GLOBE}[name]
        if name in ON_THE_GLOBE:
            row, shape = self.geography, f"{shape}::geography"
        is_joined = self.chance(0.25)
        shapes = f"(SELECT {shape} AS shape FROM generate_series(1, 3) OFFSET 0) s"
        if self.chance(0.3):
            shape = f"(SELECT {shape})"
        words = {"row": row, "shape": shape, "metres": self.choice([500, 5000, 5000])}
        where = self.all_of([call.format(**words), *self.needed_filters()])
        text = f"SELECT p.id FROM {self.table} WHERE {where}"
        copies = f"SELECT p.* FROM {self.table}, generate_series(1, 3) WHERE p.id = {{id}} OFFSET 0"
        as_by_gist = f"{text} AND {boxes.format(**words)}"
        as_first_row = f"{text} AND p.id = {{id}}"
        as_later_row = f"SELECT DISTINCT p.id FROM ({copies}) p WHERE {where}"
        opinions = [as_by_gist, as_first_row, as_later_row]
        if not is_joined:
            return Statement(text, self.settings(["enable_seqscan = off"]), traits=traits,
                             other_opinions=opinions)
        # A row is prepared the second time that the join tests it.
        join = f"{self.table} JOIN {shapes} ON {call.format(**{**words, 'shape': 's.shape'})}"
        required = ["enable_nestloop = off", "sfcindex.enable_join = on", "enable_seqscan = on"]
        return Statement(f"SELECT p.id FROM {join} GROUP BY 1 HAVING count(*) > 1",
                         self.settings(required), traits=traits,
                         other_opinions=[each.replace(where, call.format(**words))
                                         for each in opinions])
