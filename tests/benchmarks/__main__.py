"""Run the benchmarks and print the table of `docs/performance.md`: `python -m tests.benchmarks [GROUP]...`

Run it on an otherwise idle machine. Each ratio compares two things measured in this one run.
"""

import statistics
import subprocess
import sys
import time

import limitpy as lp
from tests.benchmarks import frames, slabs
from tests.slabs.floors import floor


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def megabytes(size):
    return f"{size / 1e6:.0f} MB"


def frame_rows():
    found = frames.against_pushover()
    against = f"OpenSeesPy pushover, {found.pushover_seconds:.1f} s"
    row("`tower-15`", f"{found.seconds:.3f} s", against, f"{found.ratio:.0f}× faster", "100×", "")
    sized = frames.against_size()
    (few, many), (short, long) = sized.members, sized.seconds
    against = f"{few:,} members, {short:.2f} s"
    row(
        f"{many:,} members",
        f"{long:.1f} s",
        against,
        f"{sized.ratio:.1f}× the time",
        "20×",
        megabytes(sized.peak_bytes),
    )


def command_rows():
    def seconds(*words):
        start = time.perf_counter()
        subprocess.run([sys.executable, *words], check=True, capture_output=True)
        return time.perf_counter() - start

    command = "-m", "limitpy", "collapse", str(slabs.MODELS / "portal.yaml")
    pairs = [(seconds(*command), seconds("-c", "import scipy.sparse.linalg")) for _ in range(9)]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    against = f"importing scipy's sparse solvers, {theirs:.2f} s"
    row("The command on `portal`", f"{ours:.2f} s", against, f"{ours / theirs:.1f}× the time", "3×", "")


def region_row(name, found, against, seconds, target):
    ratio = f"{found.seconds / seconds:.2f}× the time"
    row(f"{name}, gap {found.gap:.2%}", f"{found.seconds:.1f} s", against, ratio, target, megabytes(found.peak_bytes))


def slab_rows():
    seconds = slabs.baseline()
    square, flat, shaped = (
        lp.load(slabs.MODELS / f"{x}.yaml") for x in ("square-clamped", "flat-slab", "l-shape-opening")
    )
    for name, model, gap, target in [
        ("`square-clamped`", square, 0.01, "0.33×"),
        ("`square-clamped`", square, 0.001, "1×"),
        ("The same without symmetry", slabs.without_symmetry(square), 0.01, ""),
        ("The same without symmetry", slabs.without_symmetry(square), 0.001, ""),
        ("`flat-slab`", flat, 0.01, "2×"),
        ("`l-shape-opening`", shaped, 0.01, "2×"),
    ]:
        region_row(name, slabs.timed(model, gap), f"baseline, {seconds:.1f} s", seconds, target)


def floor_rows():
    found = {bays: slabs.timed(floor(bays), 0.02) for bays in (2, 3, 4, 6)}
    for bays, each in found.items():
        region_row(f"Floor of {bays} × {bays} bays", each, "2 × 2 bays", found[2].seconds, "120 s" * (bays == 6))


GROUPS = {"frames": frame_rows, "command": command_rows, "slabs": slab_rows, "floors": floor_rows}

if __name__ == "__main__":
    row("Case", "Time", "Against", "Ratio", "Target", "Peak memory")
    row(*["---"] * 6)
    for group in sys.argv[1:] or GROUPS:
        GROUPS[group]()
