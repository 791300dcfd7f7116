"""GeoDjango's lookups on the model of docs/clients.md, and that page's migration."""

import unittest

import django
from django import conf
from django.apps import AppConfig
from django.contrib.gis.db.models import PointField
from django.contrib.gis.db.models.functions import Distance, GeometryDistance
from django.contrib.gis.geos import GEOSGeometry, Point
from django.contrib.gis.measure import D
from django.db import connections, migrations
from django.db.migrations.state import ProjectState
from django.db.models import AutoField, Q

import twins

SPOT, BOX, COUNTRY = (GEOSGeometry(text, 4326) for text in (twins.SPOT, twins.BOX, twins.COUNTRY))
LANDMARK = Point(*twins.LANDMARK, srid=4326)


class PlacesConfig(AppConfig):
    """Makes this module the application that the page calls `places`."""
    name = __name__
    label = "places"


def setUpModule():
    conf.settings.configure(
        INSTALLED_APPS=[f"{__name__}.PlacesConfig"],
        DEFAULT_AUTO_FIELD="django.db.models.AutoField",
        DATABASES={"default": {}} | {
            name: {"ENGINE": "django.contrib.gis.db.backends.postgis", "NAME": name}
            for name in ("django", "django_gist", "django_migrated")})
    django.setup()
    unittest.addModuleCleanup(connections.close_all)


def defined_by(heading, name):
    namespace = {"__name__": __name__}
    exec(twins.recipe(heading), namespace)
    return namespace[name]


class LookupTest(twins.TwinTest):
    database = "django"

    @classmethod
    def setUpClass(cls):
        twins.create_database(cls.database)
        model = defined_by("GeoDjango", "Place")
        with connections[cls.database].schema_editor() as editor:
            editor.create_model(model)
        connections.close_all()
        twins.load_places(cls.database,
                          "INSERT INTO places_place SELECT id, 'place ' || id, p, p FROM source")
        twins.make_twin(cls.database)
        cls.places = model.objects.all()

    def check(self, column, queries):
        for name, query in queries.items():
            def fetch(database):
                ids = [place.id for place in query.using(database)]
                return ids if query.ordered else sorted(ids)

            with self.subTest(name):
                self.assert_served(f"place_{column}_key", fetch)

    def check_lookups(self, column, **lookups):
        self.check(column, {name: self.places.filter(**{f"{column}__{name}": argument})
                            for name, argument in lookups.items()})

    def by_distance(self, column, places):
        return places.annotate(distance=Distance(column, SPOT)).order_by("distance")[:10]

    def test_each_twin_has_one_kind_of_index(self):
        self.assertEqual(twins.spatial_indexes("django"), [
            "places_place btree (sfc_key(geog, 2))", "places_place btree (sfc_key(geom, 2))"])
        self.assertEqual(twins.spatial_indexes("django_gist"), [
            "places_place gist (geog)", "places_place gist (geom)"])

    def test_geometry_lookups(self):
        self.check_lookups(
            "geom", dwithin=(SPOT, 0.1), distance_lte=(SPOT, D(km=5)), within=COUNTRY,
            intersects=COUNTRY, coveredby=COUNTRY, bboverlaps=BOX, contained=BOX, exact=LANDMARK,
            same_as=LANDMARK, equals=LANDMARK)

    def test_argument_in_another_srid(self):
        self.check_lookups("geom", intersects=BOX.transform(3857, clone=True))

    def test_geography_lookups(self):
        self.check_lookups("geog", dwithin=(SPOT, D(km=5)), distance_lte=(SPOT, D(km=5)),
                           intersects=COUNTRY, coveredby=BOX, bboverlaps=BOX)

    def test_nearest(self):
        for column, radius in ("geom", 0.1), ("geog", D(km=5)):
            near = self.places.filter(**{f"{column}__dwithin": (SPOT, radius)})
            operator = GeometryDistance(column, SPOT)
            self.check(column, {
                f"{column} Distance": self.by_distance(column, self.places),
                f"{column} dwithin and Distance": self.by_distance(column, near),
                f"{column} GeometryDistance": self.places.order_by(operator)[:10],
                f"{column} second page": self.places.order_by(operator, "pk")[10:20]})

    def test_alternatives(self):
        self.check("geom", {"two shapes": self.places.filter(
            Q(geom__within=BOX) | Q(geom__dwithin=(LANDMARK, 0.1)))})
        self.check("geog", {"another column": self.places.filter(
            Q(geog__dwithin=(SPOT, D(km=5))) | Q(name="place 7"))})


class MigrationTest(unittest.TestCase):
    database = "django_migrated"

    def apply(self, migration, state):
        with connections[self.database].schema_editor(atomic=migration.atomic) as editor:
            return migration.apply(state, editor)

    def apply_operation(self, operation, state):
        migration = migrations.Migration("step", "places")
        migration.operations = [operation]
        return self.apply(migration, state)

    def test_migration_replaces_gist(self):
        twins.create_database(self.database)
        state = self.apply_operation(migrations.CreateModel(
            "Place", [("id", AutoField(primary_key=True)), ("geom", PointField())]), ProjectState())
        self.apply_operation(
            migrations.AlterField("place", "geom", PointField(spatial_index=False)), state.clone())
        self.assertEqual(twins.spatial_indexes(self.database), ["places_place gist (geom)"],
                         "the page says that changing the field leaves GiST in place")
        # The name depends on the version of Django, so the page has its reader look it up.
        twins.psql(self.database, r"""
            SELECT format('ALTER INDEX %I RENAME TO places_place_geom_id', indexname)
            FROM pg_indexes WHERE indexdef ~ 'USING gist' AND indexname <> 'places_place_geom_id'
            \gexec""")

        self.apply(defined_by("A table in use", "Migration")("0002_key", "places"), state)
        self.assertEqual(twins.spatial_indexes(self.database),
                         ["places_place btree (sfc_key(geom, 2))"])
