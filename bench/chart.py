"""The ratios as an SVG chart: a bar for each job and peer, and a mark at its target."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from report import number
from results import Result

COLOURS = {"geography": "#0072b2", "geography, usual build": "#999999", "geometry": "#56b4e9",
           "mercator": "#56b4e9", "q3c": "#e69f00"}
OTHER_COLOUR = "#009e73"


def label(result: Result) -> str:
    return f"{result.job.removesuffix(', ' + result.peer.partition(',')[0])}: {result.peer}"


def draw(results: list[Result], rows: int, path: Path) -> None:
    figure = Figure(figsize=(9, 1.2 + 0.23 * len(results)), layout="constrained")
    axes = figure.subplots()
    for line, result in enumerate(results):
        axes.barh(line, result.ratio - 1, left=1, color=COLOURS.get(result.peer, OTHER_COLOUR))
        axes.annotate(f"{'over ' if result.timed_out else ''}{number(result.ratio)}×",
                      (max(result.ratio, result.target.ratio or 1, 1), line), xytext=(5, 0),
                      textcoords="offset points", va="center", fontsize=9)
        if result.target.ratio is not None:
            axes.plot(result.target.ratio, line, "k|", markersize=12, markeredgewidth=2)

    ratios = [ratio for each in results for ratio in (1, each.ratio, each.target.ratio or 1)]
    axes.axvline(1, color="grey", linewidth=0.8)
    axes.set(xscale="log", xlim=(min(ratios) / 1.3, max(ratios) * 2.5),
             ylim=(len(results) - 0.4, -0.6), title=f"sfcindex at {rows:,} rows",
             xlabel="Times better than the peer; a mark shows the target")
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.xaxis.set_minor_formatter("")
    axes.set_yticks(range(len(results)), [label(each) for each in results], size=9)
    axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "sfcindex"}):
        figure.savefig(path, metadata={"Date": None})
