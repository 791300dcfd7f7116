# The scan walks B-tree pages itself, so it must agree with brute force while they split and vanish.
use strict;
use warnings;

use Churn;
use SfcTest;
use Test::More;

my $node = new_server('main');
load_churn($node);
my @indexes = map { "churn_$_" } qw(plain descending second any_level);

is( $node->safe_psql(
		'postgres', q{
		SELECT count(*) FROM searches(1), LATERAL (SELECT string_agg(p, '') FROM plan_of(query) p) p (plan)
		WHERE plan ~ index AND (plan ~ 'Index Only') = index_only}),
	16,
	'the searches use each index, with and without the heap');

# Scans pause part way, with pages in hand whose neighbours are then deleted or split.
$node->safe_psql(
	'postgres', q{
	SELECT fill(spot, 3000) FROM generate_series(0, 1) spot;
	DELETE FROM churn WHERE id BETWEEN 8500 AND 10500 OR spot = 7
		OR spot = 1 AND (sfc_decode(plain))[1] > 20.2;
	CREATE FUNCTION fetched(name text, count text) RETURNS SETOF text LANGUAGE plpgsql AS $$
	DECLARE
		r record;
	BEGIN
		FOR r IN EXECUTE format('FETCH %s FROM %I', count, name) LOOP RETURN NEXT r::text; END LOOP;
	END $$});
my $reader = $node->background_psql('postgres');
$reader->query_safe(
	q{BEGIN ISOLATION LEVEL REPEATABLE READ;
	CREATE TEMP TABLE cursors AS
	SELECT spot || '.' || number AS name, query FROM generate_series(0, 1) spot, searches(spot);
	CREATE TEMP TABLE seen (name text, value text);
	SELECT format('DECLARE %I NO SCROLL CURSOR FOR %s', name, query) FROM cursors \gexec
	INSERT INTO seen SELECT name, fetched(name, '5') FROM cursors});
my (undef, undef, $report) = $node->psql('postgres', 'VACUUM (VERBOSE) churn');
like($report, deleted_pages_of($_), "pages of $_ are deleted under open scans") for @indexes;
for (1 .. 3)
{
	$reader->query_safe(q{INSERT INTO seen SELECT name, fetched(name, '200') FROM cursors});
	$node->safe_psql('postgres', 'SELECT fill(0, 1000), fill(1, 1000); VACUUM churn');
}
is( $reader->query_safe(
		q{INSERT INTO seen SELECT name, fetched(name, 'ALL') FROM cursors;
		SELECT count(*) FROM cursors c
		WHERE ARRAY(SELECT value FROM seen WHERE name = c.name ORDER BY 1) = by_brute_force(
			format('SELECT array_agg(q::text ORDER BY q::text) FROM (%s) q', query))}),
	32,
	'paused scans return the rows of their snapshot');
$reader->quit;

sub deleted_pages_of { return qr/index "$_[0]": pages: \d+ in total, [1-9]\d* newly deleted/ }

# What VACUUM can delete depends on the readers' snapshots, so go on until it has.
$node->safe_psql('postgres', 'TRUNCATE churn; SELECT fill(s, 1000) FROM generate_series(0, 7) s');
my @waiting = @indexes;
for (my $round = 1; $round <= 2 || @waiting && $round <= 20; $round++)
{
	my $writers = start_clients($node, 'writers', 100, $round);
	my $readers = start_clients($node, 'readers', 100, $round);
	my ($read, $read_output) = $readers->();
	my ($wrote, $write_output) = $writers->();
	ok($read, "readers agree with brute force in round $round") or diag $read_output;
	ok($wrote, "writers and VACUUM succeed in round $round") or diag $write_output;
	@waiting = grep { $write_output !~ deleted_pages_of($_) } @waiting;
}
is("@waiting", '', 'every index lost pages meanwhile');
is(broken_indexes($node, 'postgres'), '', 'the indexes are whole');

done_testing();
