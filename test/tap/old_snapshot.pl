# Where the server may remove rows that an old snapshot sees, the scan fails as its own scans do.
use strict;
use warnings;

use SfcTest;
use Test::More;

my $node = new_server('main', settings => "enable_seqscan = off");
plan skip_all => 'this server has no old_snapshot_threshold'
  unless $node->safe_psql('postgres', "SELECT current_setting('old_snapshot_threshold', true)");
$node->append_conf('postgresql.conf', 'old_snapshot_threshold = 0');
$node->restart;

# In the one index the root is the leaf, and in the other it is not.
my %sizes = (small => 100, large => 2000);
$node->safe_psql('postgres', 'CREATE EXTENSION sfcindex');
my %readers;
for my $table (sort keys %sizes)
{
	$node->safe_psql(
		'postgres', qq{
		CREATE TABLE $table AS
		SELECT id, sfc_encode(id / 100.0, 45)::sfc_cell(58) AS cell FROM generate_series(1, $sizes{$table}) id;
		CREATE INDEX ON $table (cell);});
	$readers{$table} = $node->background_psql('postgres', on_error_stop => 0);
}

# The region is empty, so only a page of the index can show that the snapshot is too old.
sub search { return "SELECT count(id) FROM $_[0] WHERE cell && sfc_box(0.502, 44.999, 0.508, 45.001)" }

for my $table (sort keys %sizes)
{
	my $query = search($table);
	like($readers{$table}->query_safe("BEGIN ISOLATION LEVEL REPEATABLE READ; EXPLAIN $query; $query"),
		qr/SfcScan.*^0$/ms, "the scan searches $table");
}

# The server's own scan shows when the limit has passed the snapshots.
my $witness = $node->background_psql('postgres', on_error_stop => 0);
$witness->query_safe('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
$node->safe_psql('postgres', "INSERT INTO $_ SELECT * FROM $_ WHERE id IN (50, 51)") for keys %sizes;
for (my $tries = 0; $witness->{stderr} !~ /snapshot too old/; $tries++)
{
	die 'the snapshot does not age' if $tries > 60;
	sleep 1;
	$node->safe_psql('postgres', 'VACUUM small');
	$witness->query('SELECT count(id) FROM small');
}
$witness->quit;

for my $table (sort keys %sizes)
{
	$readers{$table}->query(search($table));
	like($readers{$table}->{stderr}, qr/snapshot too old/, "and refuses once a page of $table is too new");
	$readers{$table}->quit;
}

done_testing();
