# A search marks the entries of dead rows, which is the only write to an index. It must never mark
# one that anybody needs: not after splits, VACUUM and reuse of row positions, nor on a standby,
# nor with checksums, nor across a crash.
use strict;
use warnings;

use Churn;
use PostgreSQL::Test::Cluster;
use SfcTest;
use Test::More;

my $node = new_server(
	'primary',
	allows_streaming => 1,
	extra => [ '--encoding=UTF8', '--no-locale', '--data-checksums' ],
	settings => "enable_hashagg = off\n"
	  . "max_standby_streaming_delay = -1\nwal_keep_size = 1GB\nmax_wal_size = 1GB");
my $standby = new_standby('standby', $node);
load_churn($node);

sub query { return $node->safe_psql('postgres', $_[0]) }

# A third of the rows share keys, in posting lists.
query(
	q{CREATE EXTENSION pageinspect;
	CREATE TABLE cars (id int, cell sfc_cell(58)) WITH (vacuum_truncate = off, vacuum_index_cleanup = on);
	CREATE INDEX cars_cell ON cars (cell);
	CREATE FUNCTION park(first int, last int) RETURNS void LANGUAGE sql AS $$
		INSERT INTO cars SELECT id, sfc_encode(CASE WHEN id % 3 = 0 THEN id % 30 ELSE id % 6000 / 200.0 END, 1)
		FROM generate_series(first, last) id $$;
	CREATE VIEW marked AS SELECT count(*) FILTER (WHERE dead) FROM
		generate_series(1, pg_relation_size('cars_cell') / 8192 - 1) block,
		bt_page_items(get_raw_page('cars_cell', block));});
my $search = 'SELECT count(id), sum(id) FROM cars WHERE cell && sfc_box(-1, 0, 31, 2)';
my $everything = 'SELECT count(id), sum(id) FROM cars';
my $reset = 'TRUNCATE cars; SELECT park(1, 6000); REINDEX TABLE cars';

sub explained
{
	my ($sql, $label, $where) = @_;
	my $plan = ($where // $node)->safe_psql('postgres', "EXPLAIN (ANALYZE, BUFFERS) $sql");
	die "our scan did not run: $plan" unless $plan =~ /SfcScan/;
	return $plan =~ /$label: (\d+)/ ? $1 : 0;
}

for my $sql (
	$search,
	'SELECT cell FROM cars WHERE cell && sfc_box(-1, 0, 31, 2)',
	'SELECT count(*) FROM cars GROUP BY sfc_parent(cell, 9)',
	'SELECT id FROM cars ORDER BY cell <-> point(0, 1) LIMIT 1')
{
	query("$reset; DELETE FROM cars WHERE id % 30 <> 27");
	# A scan that is stopped early marks its last entries after EXPLAIN has reported.
	cmp_ok(explained($sql, 'Entries Marked Dead'), '>', 2000, "entries are marked by $sql");
	cmp_ok(query('TABLE marked'), '>', 3500, 'as the pages show');
	is(explained($sql, 'Entries Marked Dead'), 0, 'and not again');
	is(query($search), query($everything), 'the rows that are left are found');
}

query("$reset; DELETE FROM cars WHERE id % 3 = 0 AND id > 30");
is(explained($search, 'Entries Marked Dead') < 20 && query($search), query($everything),
	'a posting list with one live row stays');

my $reader = $node->background_psql('postgres');
query($reset);
my $before = $reader->query_safe("BEGIN ISOLATION LEVEL REPEATABLE READ; $search");
query('DELETE FROM cars');
is(explained($search, 'Entries Marked Dead'), 0, 'nothing is marked that an older snapshot sees');
is($reader->query_safe("$search; COMMIT"), $before, 'which still finds it');

# The cursor has met dead rows, and marks them only when it closes. By then new rows have taken
# their positions, with the same keys, on leaves that have split.
for my $change ('VACUUM cars; SELECT park(6001, 18000)', 'SELECT park(6001, 18000)')
{
	query("$reset; DELETE FROM cars WHERE id <= 3000 AND id % 3 <> 0");
	$reader->query_safe(
		'BEGIN; DECLARE c NO SCROLL CURSOR FOR SELECT id FROM cars WHERE cell && sfc_box(-1, 0, 31, 2); MOVE 3900 IN c');
	query($change);
	$reader->query_safe('COMMIT');
	is(query($search), query($everything), "no live row is lost after $change");
	is(broken_indexes($node, 'postgres'), '', 'and amcheck finds each in the index');
}

# Inserts take the room of marked entries, so moving points need no VACUUM to keep a small index.
query($reset);
my $size = query(q{SELECT pg_relation_size('cars_cell')});
query("UPDATE cars SET cell = sfc_next(cell); $search") for 1 .. 12;
cmp_ok(query(q{SELECT pg_relation_size('cars_cell')}), '<', 4 * $size, 'twelve moves leave the index small');

# With checksums the marks reach the standby in full-page images, while its snapshot needs the rows.
# The pages have room to spare, so that the primary does not prune them, which would be a conflict.
query("ALTER TABLE cars SET (fillfactor = 50); $reset; ALTER TABLE cars RESET (fillfactor)");
$node->wait_for_catchup($standby);
my $far_reader = $standby->background_psql('postgres');
$before = $far_reader->query_safe("BEGIN ISOLATION LEVEL REPEATABLE READ; $search");
query('DELETE FROM cars WHERE id <= 100; CHECKPOINT');
cmp_ok(explained($search, 'Entries Marked Dead'), '>', 50, 'the primary marks entries');
query('CHECKPOINT');
$node->wait_for_catchup($standby);
cmp_ok($standby->safe_psql('postgres', 'TABLE marked'), '>', 50, 'the marks reach the standby');
is($far_reader->query_safe("$search; COMMIT"), $before, 'which still finds their rows');
is(explained($search, 'Entries Marked Dead', $standby), 0, 'and marks none itself');
$_->quit for $reader, $far_reader;

# Readers mark while writers split pages and VACUUM deletes them, and then the server crashes.
my $writers = start_clients($node, 'writers', 120, 1);
my ($read, $read_output) = start_clients($node, 'readers', 120, 1)->();
my ($wrote, $write_output) = $writers->();
ok($read && $wrote, 'readers agree with brute force while writers work') or diag $read_output, $write_output;
query('SELECT fill(0, 500), fill(1, 500); DELETE FROM churn WHERE id % 2 = 0; CHECKPOINT');
cmp_ok(explained('SELECT id FROM churn WHERE plain && sfc_box(-180, -90, 180, 90)', 'Entries Marked Dead'),
	'>', 100, 'there are marks that are not yet on disk');
query('SELECT fill(0, 500), fill(1, 500)');
my $answers = check_all_searches($node);
$node->stop('immediate');
$node->start;
is(check_all_searches($node), $answers, 'after a crash, every search finds the same rows');
is(broken_indexes($node, 'postgres'), '', 'the indexes are whole');

$node->wait_for_catchup($standby);
$standby->promote;
is(check_all_searches($standby), $answers, 'so it is on the promoted standby');
is(broken_indexes($standby, 'postgres'), '', 'whose indexes are whole');

$node->stop;
$node->command_ok([ 'pg_checksums', '--check', '--pgdata', $node->data_dir ], 'every checksum holds');

done_testing();
