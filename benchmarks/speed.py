"""Times each job beside its peer, in one run, and prints the ratios as a Markdown table.

    python benchmarks/speed.py [ROW ...] [--scale 0.01]

Each side runs in a process of its own, so that its peak memory is its own. A time is the least of
several runs after one to warm up, with the inputs already made. Three rows need other people's data, in
the folder that BOUNDARYQA_EXTERNAL_DATA names; without it they are listed as not run.
"""

import argparse
import math
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from speed_jobs import ROWS, NotAvailableError, Row, Side

_ENOUGH_S, _MOST_RUNS = 4.0, 15


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    remark: str


def measure(side: Side, scale: float) -> Timing:
    job = side(scale)
    answer, times = job.run(), list[float]()
    while len(times) < _MOST_RUNS and (len(times) < 2 or sum(times) < _ENOUGH_S * scale):
        del answer
        start = time.perf_counter()
        answer = job.run()
        times.append(time.perf_counter() - start)
    return Timing(min(times), peak_megabytes() if job.in_process else math.nan, job.remark(answer))


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def in_own_process(side: Side, scale: float) -> Timing:
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, side, scale).result()


def cell(timing: Timing) -> str:
    memory = f", {timing.megabytes:,.0f} MB" if math.isfinite(timing.megabytes) else ""
    return f"{timing.seconds:.3g} s{memory}" + f"; {timing.remark}" * bool(timing.remark)


def timed(row: Row, scale: float) -> tuple[str, str, str, str]:
    target = f"{row.target:,g}×" if row.target else "none"
    try:
        ours, peer = (in_own_process(side, scale) for side in (row.ours, row.peer))
    except NotAvailableError as error:
        return f"not run: {error}", "", "", target
    ratio = ours.seconds / peer.seconds
    return cell(ours), cell(peer), f"{ratio:.3g}×", target + " (missed)" * (ratio > (row.target or math.inf))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(ROWS))
    parser.add_argument("--scale", type=float, default=1.0, help="shrink the generated inputs by this factor")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(ROWS):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    print("| Work | boundaryqa | Peer | Ratio | Target |\n|---|---|---|---|---|")
    for row in (ROWS[name] for name in arguments.rows or ROWS):
        print(f"| {row.work} | {' | '.join(timed(row, arguments.scale))} |", flush=True)


if __name__ == "__main__":
    main()
