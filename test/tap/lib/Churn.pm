# pgbench clients for the table in churn.sql.
package Churn;

use strict;
use warnings;

use Exporter 'import';
use IPC::Run;
use PostgreSQL::Test::Utils;
use SfcTest;

our @EXPORT = qw(load_churn start_clients check_all_searches);

my %scripts = (
	insert => 'SELECT fill(:spot, 1000) WHERE (SELECT count(*) FROM churn WHERE spot = :spot) < 1500',
	abort => "BEGIN;\nSELECT fill(:spot, 300);\nROLLBACK",
	delete => 'DELETE FROM churn WHERE ctid = ANY ((SELECT claim(:spot, 5000))::tid[])',
	move => 'UPDATE churn SET plain = sfc_encode(position_near(center(spot), 1))'
	  . ' WHERE ctid = ANY ((SELECT claim(:spot, 100))::tid[])',
	touch => 'UPDATE churn SET touched = touched + 1'
	  . ' WHERE ctid = ANY ((SELECT claim(:spot, 100))::tid[])',
	vacuum => 'VACUUM (VERBOSE) churn',
	read => "\\set number random(1, 16)\nBEGIN ISOLATION LEVEL REPEATABLE READ;\n"
	  . "SELECT check_search(:spot, :number);\nCOMMIT");

my %mixes = (
	writers => [qw(insert@5 abort@1 delete@2 move@1 touch@1 vacuum@2)],
	readers => ['read@1']);

my $directory = PostgreSQL::Test::Utils::tempdir;
append_to_file("$directory/$_", "\\set spot random(0, 7)\n$scripts{$_};\n") for keys %scripts;

sub load_churn
{
	my ($node) = @_;
	return run_files($node, 'postgres', 'sql/setup.sql', 'test/tap/lib/churn.sql');
}

# Starts two clients of a mix, with so many transactions each. Returns a function that waits for
# them, and returns whether all succeeded and what they printed.
sub start_clients
{
	my ($node, $mix, $transactions, $seed) = @_;
	my $log = "$directory/$mix.log";
	local $ENV{PGAPPNAME} = $mix;
	my $pgbench = IPC::Run::start(
		[
			'pgbench', '--no-vacuum', '--client=2', "--transactions=$transactions",
			"--random-seed=$seed", (map { "--file=$directory/$_" } @{ $mixes{$mix} }),
			$node->connstr('postgres')
		],
		'>&', $log);
	return sub { return (scalar $pgbench->finish, slurp_file($log)) };
}

# The number of rows of each search around two spots. Dies if any differ from brute force.
sub check_all_searches
{
	my ($node) = @_;
	return $node->safe_psql(
		'postgres', q{
		BEGIN ISOLATION LEVEL REPEATABLE READ;
		SELECT check_search(spot, number) FROM generate_series(0, 1) spot, searches(spot);});
}

1;
