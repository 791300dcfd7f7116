# A streaming replica, and a primary that is killed in the middle of writing.
use strict;
use warnings;

use Churn;
use PostgreSQL::Test::Cluster;
use SfcTest;
use Test::More;

my $primary = new_server(
	'primary',
	allows_streaming => 1,
	settings => "restart_after_crash = on\nwal_keep_size = 1GB\nmax_wal_size = 1GB\n"
	  . "hot_standby_feedback = on\nmax_standby_streaming_delay = -1");
my $replica = new_standby('replica', $primary);
load_churn($primary);
$primary->wait_for_catchup($replica);

my $writers = start_clients($primary, 'writers', 80, 1);
my ($read, $read_output) = start_clients($replica, 'readers', 80, 1)->();
my ($wrote, $write_output) = $writers->();
ok($read, 'the replica agrees with brute force while it replays') or diag $read_output;
ok($wrote, 'the writers succeed') or diag $write_output;

# Far from the spots that the writers change.
$primary->safe_psql(
	'postgres', q{
	INSERT INTO churn (plain)
	SELECT sfc_encode(position_near('(0,-80)', 1)) FROM generate_series(1, 2000)});
my $committed = q{SELECT count(*), sum(id) FROM churn WHERE sfc_dwithin(plain, 0, -80, 1e5)};
my $before = $primary->safe_psql('postgres', $committed);

my $written = 'SELECT last_value FROM churn_id_seq';
my $goal = $primary->safe_psql('postgres', $written) + 5000;
$writers = start_clients($primary, 'writers', 1_000_000, 2);
$primary->poll_query_until('postgres', "SELECT ($written) > $goal") or die 'no rows are written';

# This one is certain to die with index entries that it has not committed.
my $victim = $primary->background_psql('postgres');
my $pid = $victim->query_safe('SELECT pg_backend_pid()');
$victim->query_until(qr/writing/,
	"BEGIN; SELECT fill(0, 2000);\n\\echo writing\nSELECT fill(1, 1000) FROM generate_series(1, 1e6);\n");
kill 'KILL', $pid;
ok(!($writers->())[0], 'the crash cuts the writers off');
$victim->{run}->finish;
$primary->wait_for_log(qr/redo done/);
$primary->poll_query_until('postgres', 'SELECT true') or die 'the server does not come back';

is(broken_indexes($primary, 'postgres'), '', 'the indexes are whole after recovery');
is($primary->safe_psql('postgres', $committed), $before, 'committed rows are found as before');

$primary->safe_psql('postgres', 'SELECT fill(0, 100), fill(1, 100); VACUUM churn');
my $answers = check_all_searches($primary);
unlike($answers, qr/^0$/m, 'every search finds rows, and agrees with brute force');
$primary->wait_for_catchup($replica);
is(check_all_searches($replica), $answers, 'the replica gives the same answers');

$replica->promote;
is(broken_indexes($replica, 'postgres'), '', 'its indexes are whole after promotion');

done_testing();
