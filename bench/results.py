"""What a job is to the runner, and what it finds."""

from dataclasses import dataclass, field
from typing import Callable, Iterable

from database import Connection
from tables import Points, Table


@dataclass(frozen=True)
class Target:
    """Bounds the peer's figure over ours from below; or, with `at_most`, ours over the peer's."""

    ratio: float | None = None
    at_most: bool = False


@dataclass(frozen=True)
class Result:
    """Our figure beside one peer's. Less is better in every unit."""

    job: str
    peer: str
    unit: str  # "s", "B", or the name of what was counted
    ours: float
    theirs: float
    target: Target = Target()
    details: dict[str, str] = field(default_factory=dict)  # more columns of the report
    timed_out: bool = False  # the peer was stopped, so its true figure is higher
    wrong: bool = False  # the answers differ

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs if self.target.at_most else self.theirs / self.ours

    @property
    def met(self) -> bool | None:
        if self.target.ratio is None:
            return None
        if self.target.at_most:
            return self.ratio <= self.target.ratio
        return self.ratio >= self.target.ratio and not self.wrong


@dataclass(frozen=True)
class Job:
    name: str
    run: Callable[[Connection], Iterable[Result]]
    tables: Iterable[Table] = ()
    queries: Iterable[Points] = ()


@dataclass(frozen=True)
class Section:
    title: str
    method: str
    jobs: list[Job]
