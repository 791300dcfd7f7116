# Values as users have stored them must read back, and be written the same, in every version.
# Lines may be added to the files in test/upgrade/stored, but never changed.
use strict;
use warnings;

use SfcTest;
use Test::More;

my $node = new_server('main');
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION sfcindex_postgis CASCADE;
	CREATE EXTENSION pageinspect;
	CREATE TABLE cells (lon float8, lat float8, level integer, text text, key bigint);
	\copy cells FROM 'test/upgrade/stored/cells.csv' (FORMAT csv, HEADER MATCH)
	CREATE TABLE regions (text text, inside point, outside point, binary_form bytea, fingerprint bytea);
	\copy regions FROM 'test/upgrade/stored/regions.csv' (FORMAT csv, HEADER MATCH)
	CREATE TABLE keys (type regtype, text text, key text, size float8, bucket text, hash integer);
	\copy keys FROM 'test/upgrade/stored/keys.csv' (FORMAT csv, HEADER MATCH)

	CREATE FUNCTION key_of(text, regtype, OUT key sfc_key) LANGUAGE plpgsql AS $$
	BEGIN
		EXECUTE format('SELECT sfc_key(%L::%s)', $1, $2) INTO key;
	END $$;

	CREATE TABLE fine_keys (type regtype, text text, key text, size float8, bucket text);
	\copy fine_keys FROM 'test/upgrade/stored/fine_keys.csv' (FORMAT csv, HEADER MATCH)

	-- Takes bytes for a region just as they are, as reading a page does.
	CREATE CAST (bytea AS sfc_region) WITHOUT FUNCTION;
	ALTER TABLE regions ADD old sfc_region;
	UPDATE regions SET old = (binary_form || fingerprint)::sfc_region;

	-- The bytes that a value takes up in a page.
	CREATE FUNCTION on_disk(value anyelement, OUT bytes bytea) LANGUAGE plpgsql AS $$
	BEGIN
		CREATE TEMP TABLE page AS SELECT value;
		SELECT t_data INTO STRICT bytes FROM heap_page_items(get_raw_page('page', 0));
		DROP TABLE page;
	END $$;

	-- Writes a value in binary, and reads it as the type of another.
	CREATE FUNCTION received(bytes bytea, INOUT value anyelement) LANGUAGE plpgsql AS $$
	DECLARE
		file text := current_setting('data_directory') || '/value';
	BEGIN
		CREATE TEMP TABLE inbox AS SELECT value AS v WITH NO DATA;
		EXECUTE format('COPY (SELECT %L::bytea) TO %L (FORMAT binary)', bytes, file);
		EXECUTE format('COPY inbox FROM %L (FORMAT binary)', file);
		SELECT v INTO STRICT value FROM inbox;
		DROP TABLE inbox;
	END $$;});

sub holds_for_all
{
	my ($table, $condition) = @_;
	is( $node->safe_psql(
			'postgres', qq{
			SELECT count(*) > 0, string_agg(text, '; ') FILTER (WHERE ($condition) IS NOT TRUE)
			FROM $table}),
		't|',
		"$table: $condition");
	return;
}

holds_for_all('cells', $_)
  for 'text::sfc_cell::bigint = key',
  'key::sfc_cell::text = text',
  'sfc_encode(lon, lat, level)::bigint = key',
  'sfc_cell_send(text::sfc_cell) = int8send(key)',
  'received(int8send(key), NULL::sfc_cell)::text = text',
  'on_disk(text::sfc_cell) = on_disk(key)',
  # Hash indexes and hash partitions depend on these.
  'sfc_cell_hash(text::sfc_cell) = hashint8(key)',
  'sfc_cell_hash_extended(text::sfc_cell, 7) = hashint8extended(key, 7)';

holds_for_all('keys', $_)
  for 'key_of(text, type)::text = key',
  'sfc_bucket(key::sfc_key, size)::text = bucket',
  q{sfc_key_send(key::sfc_key) = decode(key, 'hex')},
  q{received(decode(key, 'hex'), NULL::sfc_key)::text = key},
  q{on_disk(key::sfc_key) = on_disk(('x' || key)::bit(64)::bigint)},
  'sfc_key_hash(key::sfc_key) = hash',
  q{sfc_key_hash_extended(key::sfc_key, 7) = hashint8extended(('x' || key)::bit(64)::bigint, 7)};

holds_for_all('fine_keys', $_)
  for q{key = CASE type WHEN 'geometry'::regtype THEN sfc_key(text::geometry, 2)
                        ELSE sfc_key(text::geography, 2) END::text},
  'sfc_bucket(key::sfc_key, size)::text = bucket';

holds_for_all('regions', $_)
  for 'old::text = text',
  'sfc_encode(inside) && old AND NOT sfc_encode(outside) && old',
  'sfc_region_send(text::sfc_region) = binary_form',
  'received(binary_form, NULL::sfc_region)::text = text',
  'on_disk(text::sfc_region) = on_disk(binary_form || fingerprint)';

like(
	error_of($node, 'postgres', 'SELECT set_byte(binary_form || fingerprint, 0, 2)::sfc_region FROM regions'),
	qr/22P03.*Version 2 is unknown/s,
	'a region from a later version is refused');

# Compiled queries may inline the server's functions, which stand in for some of ours.
my $jit = join '', map { "SET jit$_;" } ' = on', map { "_${_}above_cost = 0" } '', 'inline_', 'optimize_';
my $differing = q{SELECT count(*) FILTER (WHERE sfc_encode(lon, lat, level)::bigint <> key
	OR sfc_encode(point(lon, lat), level) <> key::sfc_cell) FROM cells};
SKIP:
{
	skip 'this server has no JIT', 2 if $node->safe_psql('postgres', "$jit SELECT pg_jit_available()") ne 't';
	like(
		$node->safe_psql('postgres', "$jit EXPLAIN ANALYZE $differing"),
		qr/Inlining true, Optimization true/,
		'the query is compiled with inlining');
	is($node->safe_psql('postgres', "$jit $differing"), 0, 'and computes the same keys');
}

done_testing();
