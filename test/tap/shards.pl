# A coordinator whose partitions are postgres_fdw tables on two shards answers as one plain table.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

sub start_node {
    my ($name) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init;
    $node->append_conf('postgresql.conf', <<~'CONF');
        session_preload_libraries = 'auto_explain'
        auto_explain.log_min_duration = 0
        CONF
    $node->start;
    $node->safe_psql('postgres', 'CREATE EXTENSION sfcindex');
    return $node;
}

my $coordinator = start_node('coordinator');
my @shards = map { start_node("shard$_") } 0, 1;

# Each call is a new connection, so nothing has loaded the library or contacted a shard yet.
sub query { return $coordinator->safe_psql('postgres', $_[0]) }

query(<<~'SQL');
    CREATE EXTENSION postgres_fdw;
    SELECT setseed(0.5);
    CREATE TABLE plain AS
    SELECT id, sfc_encode(360 * random() - 180, asind(2 * random() - 1))::sfc_cell(58) AS cell
    FROM generate_series(1, 20000) id;
    CREATE TABLE places (LIKE plain) PARTITION BY RANGE (cell);
    SQL
my $middle = query("SELECT quote_literal(sfc_split_points('plain', 'cell', 2))");
my @bounds = ('MINVALUE', $middle, 'MAXVALUE');
for my $i (0, 1) {
    my ($host, $port) = ($shards[$i]->host, $shards[$i]->port);
    $shards[$i]->safe_psql('postgres',
        'CREATE TABLE places (id int, cell sfc_cell(58)); CREATE INDEX ON places (cell)');
    query(<<~"SQL");
        CREATE SERVER shard$i FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
            host '$host', port '$port', dbname 'postgres',
            extensions 'sfcindex', async_capable 'true', batch_size '1000');
        CREATE USER MAPPING FOR CURRENT_USER SERVER shard$i;
        CREATE FOREIGN TABLE places_$i PARTITION OF places
        FOR VALUES FROM ($bounds[$i]) TO ($bounds[$i + 1]) SERVER shard$i OPTIONS (table_name 'places');
        SQL
}
query('INSERT INTO places TABLE plain');
$_->safe_psql('postgres', 'VACUUM ANALYZE') for @shards;
query('ANALYZE places');
is($_->safe_psql('postgres', 'SELECT count(*) FROM places'), 10000, 'a shard has half the rows')
  for @shards;

# Positions well inside each shard, and one on the border between them.
my ($first, $border, $second) = split /\n/,
  query("SELECT trim(sfc_decode(p)::text, '()') FROM sfc_split_points('plain', 'cell', 4) p");

# Compares with the plain table, and checks which shards ran an index scan that shows `$clause`.
sub agrees {
    my ($name, $pattern, $clause, @expected) = @_;
    my @offsets = map { -s $_->logfile } @shards;
    my $rows = query(sprintf $pattern, 'places');
    isnt($rows, '', "$name: finds rows");
    is($rows, query(sprintf $pattern, 'plain'), "$name: same rows");
    my @logs = map { slurp_file($shards[$_]->logfile, $offsets[$_]) } 0, 1;
    is_deeply([ grep { $logs[$_] =~ /SfcScan.*$clause/s } 0, 1 ], \@expected, "$name: remote index scans");
    return;
}

my $in_first = "SELECT id FROM %s WHERE sfc_dwithin(cell, $first, 3e5) ORDER BY id";
my $in_both = "SELECT id FROM %s WHERE sfc_dwithin(cell, $border, 1e6) ORDER BY id";
my $nearest = "SELECT id FROM %s ORDER BY cell <-> point($border) LIMIT 300";
my $in_second = "SELECT id FROM %s WHERE cell && sfc_circle($second, 3e5) ORDER BY id";

agrees('a circle in one shard', $in_first, 'Index Cond', 0);
agrees('a region in the other', $in_second, 'Index Cond', 1);
agrees('a circle across both', $in_both, 'Index Cond', 0, 1);
agrees('a polygon',
    "SELECT id FROM %s WHERE cell && sfc_polygon(polygon(7, circle(point($first), 3))) ORDER BY id",
    'Index Cond', 0);
agrees('a parameter', <<~"SQL", 'Index Cond', 1);
    SET plan_cache_mode = force_generic_plan;
    PREPARE near (float8, float8) AS SELECT id FROM %s WHERE sfc_dwithin(cell, \$1, \$2, 3e5) ORDER BY id;
    EXECUTE near($second)
    SQL
agrees('a region for each row', <<~"SQL", 'Index Cond', 0, 1);
    SELECT (SELECT sum(id) FROM %s WHERE sfc_dwithin(cell, lon, lat, 3e5))
    FROM (VALUES ($first), ($second)) v (lon, lat)
    SQL
agrees('nearest first', $nearest, 'Order By', 0, 1);

# A stopped shard is missed by the queries that need it, and by no others.
my $expected = query(sprintf $in_second, 'plain');
$shards[0]->stop;
is(query(sprintf $in_second, 'places'), $expected, 'a shard outside the region is not contacted');
for my $pattern ($in_first, $in_both, $nearest) {
    my (undef, $rows, $error) = $coordinator->psql('postgres', sprintf $pattern, 'places');
    like($error, qr/could not connect to server "shard0"/, 'a stopped shard is an error');
    is($rows, '', 'and gives no rows');
}
is( query(<<~"SQL"), $expected, 'nor does an UPDATE contact a shard outside its region');
    WITH changed AS (UPDATE places SET id = id WHERE cell && sfc_circle($second, 3e5) RETURNING id)
    SELECT id FROM changed ORDER BY id
    SQL

# Sharding extensions use the same planner hooks. One that was loaded first must still be called.
my $directory = PostgreSQL::Test::Utils::tempdir;
append_to_file("$directory/earlier.c", <<~'C');
    #include "postgres.h"
    #include "fmgr.h"
    #include "optimizer/paths.h"
    #include "optimizer/plancat.h"
    PG_MODULE_MAGIC;
    static void on_paths(PlannerInfo *root, RelOptInfo *rel, Index i, RangeTblEntry *entry) { elog(NOTICE, "paths"); }
    static void on_info(PlannerInfo *root, Oid table, bool parent, RelOptInfo *rel) { elog(NOTICE, "info"); }
    PGDLLEXPORT void _PG_init(void) { set_rel_pathlist_hook = on_paths; get_relation_info_hook = on_info; }
    C
my ($headers) = run_command([ 'pg_config', '--includedir-server' ]);
system_or_bail('cc', '-shared', '-fPIC', "-I$headers", '-o', "$directory/earlier.so", "$directory/earlier.c");
my (undef, $plan, $notices) = $shards[1]->psql('postgres',
    "LOAD '$directory/earlier.so'; EXPLAIN SELECT FROM places WHERE sfc_dwithin(cell, $second, 9)");
like($plan, qr/SfcScan/, 'the scan is offered beside an earlier hook');
like($notices, qr/NOTICE:  info.*NOTICE:  paths/s, 'the earlier hooks are called');

done_testing();
