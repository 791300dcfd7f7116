"""Checks that two contenders gave the same rows, but for the differences that are documented."""

from collections import defaultdict
from string import Template

from database import Connection
from questions import Question
from tables import Points

# The ids of the rows, for the id of each query point.
Answers = dict[int, list[int]]
# A query point's id and a row's.
Pair = tuple[int, int]


def metres(db: Connection, expression: str, points: Points, queries: Points,
           pairs: list[Pair]) -> list[tuple[int, float]]:
    if not pairs:
        return []
    sql = f"""
        SELECT query, {Template(expression).substitute(geom='q.geom', geog='q.geog')}
        FROM unnest(%s::int[], %s::int[]) AS pairs (query, id)
        JOIN {points.name} USING (id)
        JOIN (SELECT id AS query, geom, geog FROM {queries.name}) AS q USING (query)"""
    columns = [list(column) for column in zip(*pairs)]
    return [(query, distance) for query, distance in db.execute(sql, columns)]


def difference(db: Connection, question: Question, points: Points, queries: Points,
               ours: Answers, theirs: Answers) -> str:
    """Says what is wrong with our answers to the queries that the peer ran, if anything."""
    added: list[Pair] = []
    lost: list[Pair] = []
    for query, rows in theirs.items():
        our_rows = set(ours[query])
        if len(our_rows) != len(ours[query]):
            return f"query {query} gave a row twice"
        if question.rank and len(our_rows) != len(rows):
            return f"query {query} gave {len(our_rows)} rows, not {len(rows)}"
        added += [(query, row) for row in our_rows.difference(rows)]
        lost += [(query, row) for row in set(rows) - our_rows]

    if question.rank:
        swapped = defaultdict(list)
        for query, distance in metres(db, question.rank, points, queries, added + lost):
            swapped[query].append(distance)
        gaps = [(query, max(each) - min(each)) for query, each in swapped.items()]
    elif lost or (added and not question.border):
        return f"{len(lost)} rows lost and {len(added)} added, from query {min(lost + added)[0]}"
    else:
        gaps = metres(db, question.border, points, queries, added)
    return next((f"query {query} is off by {gap:.3g} m" for query, gap in gaps
                 if gap > question.slack), "")
