"""Other ways to write a column, a distance or a condition, for the statements of a Writer."""

# Each keeps the SRID, and lies in the column's box or near it. Those in the second list do so only
# if the row is valid.
WRAPPERS = ["{}::geometry(Geometry, 4326)", "ST_SetSRID({}, 4326)", "ST_Force2D({})",
            "ST_Multi({})", "ST_Envelope({})", "ST_StartPoint({})", "ST_Expand({}, 0.1)",
            "ST_Transform(ST_SetSRID({}, 4326), 4326)"]
WRAPPERS_IF_VALID = ["ST_Centroid({})", "ST_PointOnSurface({})", "ST_Buffer({}, 0.1, 1)"]
SCALES = ["{} / 1000", "0.001 * {}", "{} * 3.28084 / 3280.84"]  # each about a thousandth


class Speller:
    """Rows with a stale box break every bound but that of the box, so conditions leave them out."""

    def __init__(self, writer, plain_rows):
        self.writer = writer
        self.choice = writer.choice
        self.plain_rows = plain_rows

    def column(self):
        """An expression of p.geom, and the conditions that make its bound certain."""
        is_geography = self.writer.situation.key.calls == "geography"
        text = f"{self.writer.geography}::geometry" if is_geography else "p.geom"
        needs = [self.plain_rows]
        for _ in range(self.choice([1, 1, 2, 3])):
            wrapper = self.choice(WRAPPERS + WRAPPERS_IF_VALID)
            needs += ["ST_IsValid(p.geom)"] * (wrapper in WRAPPERS_IF_VALID)
            text = wrapper.format(text)
        return text, needs

    def condition(self, place, metres):
        column, needs = self.column()
        point = f"ST_Point({place}, 4326)"
        box = f"ST_Expand({point}, {metres} / 1e5 + 0.01)"
        on_globe = f"ST_Distance({self.writer.geography}, {point}::geography)"
        first = f"ST_StartPoint({column})"
        on_web = f"ST_Transform(ST_SetSRID({first}, 4326), 3857)"
        call = self.choice([
            f"{column} && {box}",
            f"ST_DWithin({column}, {point}, {metres} / 1e5)",
            f"{self.choice(SCALES).format(on_globe)} < {metres} / 1000",
            f"ST_Distance({column}, {box}) = 0",
            f"ST_DistanceSpheroid({first}, {point}) <= {metres}",
            f"{on_web} && ST_Expand(ST_Transform({point}, 3857), {metres})",
            f"ST_X({first}) BETWEEN ST_XMin({box}) AND ST_XMax({box})"
            f" AND ST_Y({first}) BETWEEN ST_YMin({box}) AND ST_YMax({box})",
            f"ST_Relate(ST_Envelope({column}), {box}, 'T********')",
            f"ST_Area(ST_Intersection(ST_Envelope({column}), {box})) > 0",
            f"p.geom && {box} AND NOT ST_DWithin(p.geom, {point}, {metres} / 2e5)",
        ])
        return f"({self.writer.all_of([call, *needs])})"

    def distance(self, plain):
        return self.choice(SCALES).format(f"({plain})")
