"""Reads known.txt, the list of the kinds of case that lose to GiST."""

from dataclasses import dataclass
from pathlib import Path

from work import Work

PATH = Path(__file__).with_name("known.txt")


@dataclass(frozen=True)
class Kind:
    measures: str
    traits: str
    reason: str

    def explains(self, measure, traits):
        return measure in self.measures.split() and all(
            traits.intersection(word.split("/")) for word in self.traits.split())


def known_kinds():
    kinds = []
    for number, line in enumerate(PATH.read_text().splitlines(), start=1):
        if line.strip() and not line.startswith("#"):
            fields = [field.strip() for field in line.split("|", 2)]
            if len(fields) < 3 or not all(fields) or set(fields[0].split()) - set(Work._fields):
                raise SystemExit(f"{PATH}:{number}: expected MEASURES | TRAITS | REASON")
            kinds.append(Kind(*fields))
    return kinds
