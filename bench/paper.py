"""The paper's synthetic problem on all cores, beside CLAIRE where it is on the PATH.

Needs nibabel, SciPy and GNU time, and for CLAIRE its branch for CPUs and mpirun.
"""

import argparse
import json
import os
import re
import shutil
from pathlib import Path
from statistics import median

from measuring import WARPLINE, run

CLAIRE_OPTIONS = (
    "-synthetic 2 -regnorm h2s -beta 1e-2 -nt 4 -opttol 1e-2 -precond invreg -krylovfseq quadratic"
    " -disablesmoothing -disablerescaling -nthreads 1 -verbosity 1"
)


def warpline_seconds(folder: Path) -> float:
    """With both maps and the JVM's warm-up."""
    solve = WARPLINE.with_name("warpline-solve")
    run([[solve, "--prepared", "problem", "--preset", "paper", "--out", "solved"]], folder)
    return float(json.loads((folder / "solved/metrics.json").read_text())["seconds"]["solve"])


def claire_seconds(folder: Path, size: int) -> float:
    """Of its optimiser alone, with one rank on each core."""
    ranks = ["mpirun", "-np", len(os.sched_getaffinity(0))]
    run([[*ranks, "claire", "-nx", size, *CLAIRE_OPTIONS.split()]], folder)
    timed = re.search(r"elapsed cpu time.*; (\S+)\)", (folder / "log.txt").read_text())
    if not timed:
        raise SystemExit(f"claire gave no time; see {folder / 'log.txt'}")
    return float(timed[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--size", type=int, default=128)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    folder = arguments.out.resolve()
    run([[WARPLINE, "synthetic", "--size", arguments.size, "--out", "problem"]], folder)
    ours, theirs = [], []
    for _ in range(arguments.runs):
        ours.append(warpline_seconds(folder))
        if shutil.which("claire"):
            theirs.append(claire_seconds(folder, arguments.size))
    for name, times in (("Warpline", ours), ("CLAIRE", theirs)):
        if times:
            print(f"{name}: median {median(times):.1f} s, {min(times):.1f} to {max(times):.1f} s")
    if theirs:
        print(f"Warpline takes {median(ours) / median(theirs):.2f} of CLAIRE's time")


if __name__ == "__main__":
    main()
