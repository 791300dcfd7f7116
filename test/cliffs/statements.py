"""Random queries of a situation's table `t`, as applications write them.

Each has one right answer, in any order. Every choice leaves a word in the statement's `traits`.
"""

from dataclasses import dataclass

from situation import DAYS, KINDS, OWNERS, SITES

PROBES = 8  # the outer rows of a join
# How far a region reaches from its centre, as a share of the side of the data.
REACHES = {"pinpoint": 0.001, "small-region": 0.01, "medium-region": 0.04, "large-region": 0.25}

ON_BOTH = {
    "box": "{g} && {box}",
    "intersects": "ST_Intersects({g}, {area})",
    "at-point": "ST_Intersects({g}, {point})",
    "dwithin": "ST_DWithin({g}, {point}, {distance})",
    "within": "ST_CoveredBy({g}, {box})",
    "covers": "ST_Covers({g}, {box})",
}
ON_GEOMETRY = {
    "in-box": "{g} @ {box}",
    "round-box": "{g} ~ {box}",
    "crosses-line": "ST_Intersects({g}, {line})",
}
DIRECTIONS = {"<<": (-1, 0), "&<": (-1, 0), ">>": (1, 0), "&>": (1, 0),
              "<<|": (0, -1), "&<|": (0, -1), "|>>": (0, 1), "|&>": (0, 1)}
# The filters that each kind of index is made for.
FILTERS = {
    "second-indexes": ["by-owner", "by-days"],
    "partial-index": ["by-owner", "by-kind"],
    "overlapping-indexes": ["by-kind", "by-kinds"],
    "leading-column": ["by-owner", "by-owner", "by-owners", "by-days"],
    "later-column": ["by-kind", "by-kinds"],
    "by-day": ["by-days"],
}


@dataclass(frozen=True)
class Statement:
    text: str  # with $1 for the parameter
    argument: str
    traits: frozenset[str]

    @property
    def literal(self):
        return self.text.replace("$1", self.argument)

    @property
    def preparation(self):
        """What must run once before `call`."""
        if "literal" in self.traits:
            return []
        mode = "generic" if "generic-plan" in self.traits else "custom"
        return ["DEALLOCATE ALL", f"SET plan_cache_mode = force_{mode}_plan",
                f"PREPARE statement (geometry) AS {self.text}"]

    @property
    def call(self):
        return self.literal if "literal" in self.traits else f"EXECUTE statement ({self.argument})"


class Writer:
    def __init__(self, situation, spots):
        """`spots` has the position of each site."""
        self.situation = situation
        self.random = situation.random
        self.spots = spots
        self.cast = "::geography" * situation.is_geography

    def pick(self, words):
        word = self.random.choice(list(words))
        self.traits.add(word)
        return word

    def statement(self):
        self.traits = set(self.situation.traits)
        forms = {"search": self.search, "count": self.count, "limit": self.limit,
                 "join": self.join, "nearest": self.nearest, "nearest-join": self.nearest_join,
                 "many-regions": self.many_regions, "is-null": self.is_null}
        if not self.situation.is_geography:
            forms |= {"direction": self.direction, "equality": self.equality}
        text = forms[self.pick(["search"] * 4 + ["join"] * 3 + ["nearest", *forms])]()
        self.pick(["literal", "literal", "custom-plan", "generic-plan"] if "$1" in text
                  else ["literal"])
        return Statement(text, self.spot(), frozenset(self.traits))

    def point(self, x, y):
        return f"'SRID={self.situation.place.srid};POINT({x!r} {y!r})'::geometry"

    def spot(self):
        return self.point(*self.random.choice(self.spots))

    def sites(self, count=PROBES):
        first = self.random.randint(1, SITES - count + 1)
        return f"(SELECT * FROM sites WHERE id BETWEEN {first} AND {first + count - 1}) s"

    def reach(self, names=REACHES):
        return REACHES[self.pick(names)] * self.situation.side

    def call(self, reach):
        """A spatial condition, as a function of the centre and the column."""
        situation = self.situation
        calls = ON_BOTH if situation.is_geography else ON_BOTH | ON_GEOMETRY
        template = calls[self.pick(["box", "box", "intersects", "dwithin", *calls])]
        metres = reach * situation.place.metres
        return lambda centre, column="t.g": template.format(
            g=column, point=centre + self.cast, box=f"ST_Expand({centre}, {reach:g}){self.cast}",
            area=f"ST_Buffer({centre}, {reach:g}, 3){self.cast}",
            line=f"ST_MakeLine({centre}, ST_Translate({centre}, {3 * reach:g}, {2 * reach:g}))",
            distance=f"{metres if situation.is_geography else reach:g}")

    def filters(self, is_joined):
        owner = "s.owner" if is_joined else self.random.randrange(OWNERS)
        day = "s.day" if is_joined else self.random.randrange(DAYS)
        filters = {
            "by-owner": f"t.owner = {owner}",
            "by-owners": f"t.owner IN (1, 12, 23, {owner})",
            "by-days": f"t.day BETWEEN {day} AND {day} + 3",
            "by-kind": "t.kind = 3",
            "by-kinds": f"t.kind < {KINDS // 10}",
            "by-ids": "t.id < 150",
            "by-opaque": "t.name LIKE '%abc%'",
        }
        fitting = [name for trait, names in FILTERS.items() if trait in self.traits
                   for name in names]
        name = self.pick(["unfiltered"] * 7 + 3 * fitting + ["by-kind", "by-ids", "by-opaque"])
        chosen = [filters[name]] if name in filters else []
        if "leading-column" in self.traits and name not in ("by-owner", "by-owners"):
            self.traits.add("leading-column-unused")
        return chosen + ["t.kind < 20"] * ("partial-index" in self.traits)

    def condition(self, is_joined=False):
        centre = "s.spot" if is_joined else "$1"
        call = self.call(self.reach(list(REACHES)[:3] if is_joined else REACHES))
        forms = {
            "one-region": "{here}",
            "or-id": "({here} OR t.id = " + ("s.id)" if is_joined else "77)"),
            "or-region": "({here} OR {there})",
            "and-region": "{here} AND {beside}",
        }
        if "two-places" in self.traits:
            forms |= {"or-column": "({here} OR {arrives})", "and-column": "{here} AND {arrives}"}
        form = forms[self.pick(["one-region"] * 5 + list(forms) + list(forms)[4:])]
        beside = f"ST_Translate({centre}, {self.situation.side / 100:g}, 0)"
        spatial = form.format(here=call(centre), there=call(self.spot()), beside=call(beside),
                              arrives=call(centre, "t.destination"))
        return " AND ".join([spatial, *self.filters(is_joined)])

    def search(self):
        return f"SELECT id, name FROM t WHERE {self.condition()}"

    def count(self):
        return f"SELECT count(*) FROM t WHERE {self.condition()}"

    def limit(self):
        """Any rows may come first, so they are only counted."""
        return f"SELECT count(name) FROM (SELECT name FROM t WHERE {self.condition()} LIMIT 10) few"

    def join(self):
        sites, on = self.sites(), self.condition(is_joined=True)
        forms = {
            "inner-join": f"SELECT s.id, count(name), sum(t.id) FROM {sites} JOIN t ON {on}"
                          " GROUP BY 1",
            "left-join": f"SELECT s.id, max(name) FROM {sites} LEFT JOIN t ON {on} GROUP BY 1",
            "exists": f"SELECT s.id FROM {sites} WHERE EXISTS (SELECT FROM t WHERE {on})",
        }
        return forms[self.pick(forms)]

    def nearest(self, is_joined=False):
        """Rows at equal distances come in any order, so only the distance is selected."""
        centre = "s.spot" if is_joined else "$1"
        if self.pick(["from-inside"] * 3 + ["from-afar"]) == "from-afar":
            centre = f"ST_Translate({centre}, 0, {-2 * self.situation.side:g})"
        where = " AND ".join(self.filters(is_joined)) or "true"
        return (f"SELECT t.g <-> {centre}{self.cast} AS distance FROM t WHERE {where}"
                f" ORDER BY 1 LIMIT {self.random.choice([1, 5, 30])}")

    def nearest_join(self):
        return f"SELECT s.id, distance FROM {self.sites()}, LATERAL ({self.nearest(True)}) n"

    def many_regions(self):
        reach = self.reach(list(REACHES)[:2])
        if self.pick(["any-array", "long-or"]) == "any-array":
            boxes = f"SELECT ST_Expand(spot, {reach:g}){self.cast} FROM {self.sites(50)}"
            spatial = f"t.g && ANY (ARRAY({boxes}))"
        else:
            call = self.call(reach)
            spatial = f"({' OR '.join(call(self.spot()) for _ in range(12))})"
        return f"SELECT id, name FROM t WHERE {' AND '.join([spatial, *self.filters(False)])}"

    def is_null(self):
        where = " AND ".join(["t.g IS NULL", *self.filters(False)])
        return f"SELECT id, name FROM t WHERE {where}"

    def direction(self):
        """The rows beyond a point near an edge of the data, which are few."""
        operator, (across, up) = self.random.choice(list(DIRECTIONS.items()))
        x, y = sorted(self.spots, key=lambda spot: across * spot[0] + up * spot[1])[-2]
        where = " AND ".join([f"t.g {operator} {self.point(x, y)}", *self.filters(False)])
        return f"SELECT id, name FROM t WHERE {where}"

    def equality(self):
        calls = {"same-box": "t.g ~= {}", "equals": "ST_Equals(t.g, {})",
                 "ordering-equals": "ST_OrderingEquals(t.g, {})"}
        row = f"(SELECT g FROM t WHERE id = {50 * self.random.randint(1, 20)})"
        where = " AND ".join([calls[self.pick(calls)].format(row), *self.filters(False)])
        return f"SELECT id, name FROM t WHERE {where}"
