"""Rows that are more than a point: large ones, and misfits, whose box or tolerance is not that of
their coordinates. Each comes with the places and questions at which it is hard to judge."""

import math
from dataclasses import dataclass, field


@dataclass
class Specimen:
    kind: str
    geometry: str
    targets: list[tuple[float, float]]
    # Pairs of a call, as named in shape_statements.py, and its shape.
    hard_questions: list[tuple[str, str]] = field(default_factory=list)
    reach: float = 0  # the metres by which its box on the globe is wider than it is

    @property
    def geography(self):
        plain = f"{self.geometry}::geography"
        return f"_ST_Expand({plain}, {self.reach})" if self.reach else plain


def point(lon, lat):
    return f"ST_Point({lon:.9f}, {lat:.9f}, 4326)"


def path(positions):
    return "(" + ",".join(f"{lon:.9f} {lat:.9f}" for lon, lat in positions) + ")"


def line(*positions):
    return f"'SRID=4326;LINESTRING{path(positions)}'::geometry"


def polygon(*rings):
    return f"'SRID=4326;POLYGON({','.join(path(ring + ring[:1]) for ring in rings)})'::geometry"


def square(lon, lat, half):
    return [(lon + x * half, lat + y * half) for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]


def with_stray_hole(lon, lat, half):
    """The hole is at the position, and the shell well to the south-west of it."""
    return polygon(square(lon - 8 * half, lat - 8 * half, half), square(lon, lat, half))


def quantized(shape, digits=0):
    """Moves the vertices towards zero, and leaves the stored box where it was."""
    return f"ST_QuantizeCoordinates({shape}, {digits})"


def tick(lon, lat, size):
    """A line of three vertices, the fewest for which PostGIS stores a box."""
    return line((lon, lat), (lon + size, lat + size), (lon + 2 * size, lat))


def stub(lon, lat):
    """A line of two centimetres. On the globe PostGIS finds points on it that are past its ends."""
    return line((lon, lat), (lon + 2e-7, lat))


class Collector:
    def __init__(self, situation):
        self.random = situation.random
        self.situation = situation

    def place(self):
        """Clear of the antimeridian."""
        lon, lat = self.situation.place(2)
        return math.copysign(min(abs(lon), 177), lon), lat

    def large(self, vertices, is_line):
        lon, lat = self.place()
        radius = self.random.uniform(0.3, 1.5)
        shape = f"ST_Buffer({point(lon, lat)}, {radius:.3f}, {vertices // 4})"

        def at(radii, angle):
            return lon + radii * radius * math.cos(angle), lat + radii * radius * math.sin(angle)

        targets = [at(radii, self.random.uniform(0, 7)) for radii in (0, 0.6, 0.999, 1.03, 1.3)]
        # Outside the shape but within its box, on the side from which quantizing moves inwards.
        corner = at(1.02, math.atan2(math.copysign(1, lat), math.copysign(1, lon)))
        beside = point(*at(1 + 0.3 / radius, math.pi / 2))
        return Specimen(
            "large line" if is_line else "large polygon",
            f"ST_ExteriorRing({shape})" if is_line else shape, targets,
            [("boxes meet on the globe", beside), ("near, as older clients ask", beside),
             ("near on the globe", point(*at(1.001, 0))),
             ("intersects", quantized(tick(*corner, 0.002), self.random.choice([0, -1])))])

    def large_rows(self):
        """Of 1.2 kB, which stay in the row, and of 12 kB, which no page holds."""
        return [self.large(vertices, is_line) for vertices, is_line in
                [(72, False), (72, False), (72, True), (760, False), (760, True)]]

    def stale_box(self, shape):
        lon, lat = self.place()
        moved = quantized(shape(lon, lat))
        vertex = f"ST_GeometryN(ST_Points({moved}), 1)"
        return Specimen("stale box", moved, [(lon, lat)],
                        [(call, vertex) for call in ("intersects", "near", "near on the globe")])

    def stray_hole(self):
        lon, lat = self.place()
        half = self.random.choice([0.01, 0.1])
        # It takes in the hole, and passes round the shell on the east and the south.
        hook = [(-12, -12), (3, -12), (3, 3), (-3, 3), (-3, -11), (-12, -11)]
        return Specimen(
            "stray hole", with_stray_hole(lon, lat, half),
            [(lon, lat), (lon, lat - 1.1 * half), (lon - 8 * half, lat - 8 * half)],
            [("near on the globe", point(lon, lat + half + 0.001)),
             ("intersects", polygon([(lon + x * half, lat + y * half) for x, y in hook]))])

    def short_line(self, lon, lat):
        targets = [(lon + past, lat) for past in (-3e-7, 5e-7, 1e-6)]
        return Specimen("very short line", stub(lon, lat), targets,
                        [("intersects on the globe", point(*target)) for target in targets])

    def wide_point(self):
        lon, lat = self.place()
        return Specimen("point with a wide box", point(lon, lat), [(lon, lat), (lon, lat + 0.3)],
                        [("boxes meet on the globe", point(lon + 0.3, lat))], reach=5e4)

    def empty(self):
        shape = f"'SRID=4326;{self.random.choice(['POINT', 'POLYGON'])} EMPTY'::geometry"
        place = self.place()
        return Specimen("empty", shape, [place],
                        [("within any distance in space", other)
                         for other in (shape, point(*place))])

    def misfits(self):
        wide_polygon = self.large(72, is_line=False)
        wide_polygon.reach = 5e4
        return [
            self.stale_box(lambda lon, lat: tick(lon, lat, 0.01)),
            self.stale_box(lambda lon, lat: f"ST_Buffer({point(lon, lat)}, 0.4, 20)"),
            self.stray_hole(), self.short_line(*self.place()), self.short_line(0.002, 0.003),
            self.wide_point(), wide_polygon, self.empty(),
        ]
