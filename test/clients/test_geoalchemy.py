"""GeoAlchemy2's functions and operators on the model of docs/clients.md."""

from geoalchemy2 import Geography, WKTElement
from sqlalchemy import cast, create_engine, func, select
from sqlalchemy.pool import NullPool

import twins

SPOT, BOX, COUNTRY = (WKTElement(text, 4326) for text in (twins.SPOT, twins.BOX, twins.COUNTRY))


def engine(database):
    return create_engine(f"postgresql:///{database}", poolclass=NullPool)


class QueryTest(twins.TwinTest):
    database = "alchemy"

    @classmethod
    def setUpClass(cls):
        twins.create_database(cls.database)
        page = {"__name__": __name__}
        exec(twins.recipe("SQLAlchemy and GeoAlchemy2"), page)
        page["Base"].metadata.create_all(engine(cls.database))
        twins.load_places(cls.database, "INSERT INTO place (id, geom, geog, sketch) "
                                        "SELECT id, p, p, ST_SetSRID(p, 0) FROM source")
        twins.make_twin(cls.database)
        cls.place = page["Place"]
        cls.engines = {name: engine(name) for name in ("alchemy", "alchemy_gist")}

    def ids(self, database, query):
        with self.engines[database].connect() as connection:
            return connection.execute(query).scalars().all()

    def check_filter(self, column, condition):
        query = select(self.place.id).where(condition)
        self.assert_served(f"place_{column}_key", lambda twin: sorted(self.ids(twin, query)))

    def check_nearest(self, column, distance):
        query = select(self.place.id).order_by(distance).limit(10)
        self.assert_served(f"place_{column}_key", lambda twin: self.ids(twin, query))

    def test_each_twin_has_one_kind_of_index(self):
        columns = "geog", "geom", "sketch"
        self.assertEqual(twins.spatial_indexes("alchemy"),
                         [f"place btree (sfc_key({column}, 2))" for column in columns])
        self.assertEqual(twins.spatial_indexes("alchemy_gist"),
                         [f"place gist ({column})" for column in columns])

    def test_default_srid(self):
        self.check_filter("sketch", self.place.sketch.ST_Intersects(twins.COUNTRY))

    def test_contains(self):
        self.check_filter("geom", func.ST_Contains(COUNTRY, self.place.geom))

    def test_intersects_element(self):
        self.check_filter("geom", self.place.geom.intersects(BOX))

    def test_intersects_text_without_srid(self):
        self.check_filter("geom", self.place.geom.intersects(twins.BOX))

    def test_contained(self):
        self.check_filter("geom", self.place.geom.contained(BOX))

    def test_distance_centroid(self):
        self.check_nearest("geom", self.place.geom.distance_centroid(SPOT))

    def test_distance_box(self):
        self.check_nearest("geom", self.place.geom.distance_box(SPOT))

    def test_cast_to_geography(self):
        self.check_filter("geom", func.ST_DWithin(cast(self.place.geom, Geography), SPOT, 5000))

    def test_cast_to_geography_of_points(self):
        points = cast(self.place.geom, Geography("POINT", 4326))
        self.check_filter("geom", func.ST_DWithin(points, SPOT, 5000))

    def test_geography_dwithin(self):
        self.check_filter("geog", func.ST_DWithin(self.place.geog, SPOT, 5000))

    def test_geography_distance_centroid(self):
        self.check_nearest("geog", self.place.geog.distance_centroid(twins.SPOT))

    def test_geography_intersects(self):
        self.check_filter("geog", self.place.geog.intersects(twins.BOX))
