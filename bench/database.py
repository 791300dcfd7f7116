"""The connection to the benchmark's cluster, and the progress lines."""

import os
import subprocess
import sys
import time
from typing import Any

import psycopg

Connection = psycopg.Connection[tuple[Any, ...]]

STARTED = time.monotonic()


def progress(text: str) -> None:
    minutes, seconds = divmod(int(time.monotonic() - STARTED), 60)
    sys.stderr.write(f"[{minutes:2}:{seconds:02}] {text}\n")


def connect() -> Connection:
    """Statements are never prepared, so each is planned."""
    return psycopg.connect("", autocommit=True, prepare_threshold=None)


def restart_server() -> None:
    """Ends every connection. pg_ctl must run as the owner of the cluster."""
    data = os.environ["PGDATA"]
    subprocess.run(["pg_ctl", "restart", "--silent", "--timeout=600", "--mode=fast",
                    f"--log={os.environ['PGHOST']}/log"],
                   user=os.stat(data).st_uid, cwd=data, check=True)


def value(db: Connection, sql: str) -> Any:
    return db.execute(sql).fetchall()[0][0]


def seconds_for(db: Connection, statements: list[str]) -> float:
    """Calls libpq directly, so that the driver's own work is not counted."""
    encoded = [statement.encode() for statement in statements]
    start = time.perf_counter()
    for statement in encoded:
        result = db.pgconn.exec_(statement)
        if result.status == psycopg.pq.ExecStatus.FATAL_ERROR:
            raise psycopg.errors.error_from_result(result)
    return time.perf_counter() - start
