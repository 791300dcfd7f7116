"""Cells and regions through psycopg. clients.pl makes the table, whole degrees from 0 to 49."""

import struct
import unittest

import psycopg
from psycopg.adapt import Dumper
from psycopg.pq import Format
from psycopg.types import TypeInfo

CELL = "6b0/5"
KEY = (6 << 6 | 0b10110 << 1 | 1) << 53
CIRCLE = struct.pack(">BBddd", 1, 1, 9, 9, 120_000)


class ClientTest(unittest.TestCase):
    def setUp(self) -> None:
        self.connection = psycopg.connect(autocommit=True)
        self.addCleanup(self.connection.close)

    def row(self, query: str, *parameters: object, binary: bool = False) -> object:
        return self.connection.execute(query, parameters, binary=binary, prepare=True).fetchone()

    def send_bytes_as(self, type_name: str) -> None:
        info = TypeInfo.fetch(self.connection, type_name)
        assert info is not None
        type_oid = info.oid

        class RawDumper(Dumper):
            format = Format.BINARY
            oid = type_oid

            def dump(self, obj: bytes) -> bytes:
                return obj

        self.connection.adapters.register_dumper(bytes, RawDumper)

    def assert_scan_finds_five(self, condition: str, *parameters: object) -> None:
        query = f"SELECT count(*) FROM places WHERE {condition}"
        self.assertIn("SfcScan", str(self.row(f"EXPLAIN (FORMAT JSON) {query}", *parameters)))
        # From the sixth run on, the server may use a generic plan.
        for _ in range(8):
            self.assertEqual(self.row(query, *parameters), (5,))

    def test_numbers(self) -> None:
        self.assert_scan_finds_five("sfc_dwithin(cell, %t, %t, %t)", 9.0, 9, 120_000)
        self.assert_scan_finds_five("sfc_dwithin(cell, %b, %b, %b)", 9.0, 9, 120_000)

    def test_parameters_without_types(self) -> None:
        self.assertEqual(self.row("SELECT sfc_encode(%t, %t) = sfc_encode(9, 8.5)", "9", "8.5"),
                         (True,))

    def test_text(self) -> None:
        self.assertEqual(self.row("SELECT %t::sfc_cell::bigint", CELL), (KEY,))
        self.assertEqual(self.row("SELECT %t::sfc_cell", KEY), (CELL,))
        self.assert_scan_finds_five("cell && %t::sfc_region", "CIRCLE(9 9,120000)")

    def test_binary_cell(self) -> None:
        self.send_bytes_as("sfc_cell")
        key = struct.pack(">q", KEY)
        self.assertEqual(self.row("SELECT %b::text, %b", key, key, binary=True), (CELL, key))
        for bad in (key[:7], key + b"x", bytes(8), b"\xff" * 8):
            with self.assertRaises(psycopg.DataError):
                self.row("SELECT %b", bad)

    def test_binary_region(self) -> None:
        self.send_bytes_as("sfc_region")
        self.assertEqual(self.row("SELECT %b", CIRCLE, binary=True), (CIRCLE,))
        self.assert_scan_finds_five("cell && %b", CIRCLE)
        for bad in (b"", CIRCLE[:-1], CIRCLE[:-8] + b"\xff" * 8, b"\x01\x03\xff\xff\xff\xff"):
            with self.assertRaises(psycopg.DataError):
                self.row("SELECT %b", bad)


if __name__ == "__main__":
    unittest.main()
