"""What the whole-run benchmarks share: the pairs, timing a command, and scoring a warp."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

import nibabel
import numpy as np
from scipy import ndimage

WARPLINE = Path(__file__).resolve().parent.parent / "bin" / "warpline"
NIREP_PAIRS = (("na01", "na02"), ("na03", "na04"), ("na06", "na07"))

Command = Sequence[object]


@dataclass(frozen=True)
class Pair:
    fixed: Path
    fixed_labels: Path
    moving: Path
    moving_labels: Path


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_gb: float


def find_pairs(scratch: Path) -> tuple[str, list[Pair]]:
    """The NIREP pairs in $WARPLINE_DATA/nirep, or else one pair of phantoms."""
    default = WARPLINE.parent.parent.parent / "shared" / "data"
    folder = Path(os.environ.get("WARPLINE_DATA", default)).resolve() / "nirep"
    if folder.is_dir():
        return "NIREP", [
            Pair(*(folder / f"{name}{kind}.nii.gz" for name in names for kind in ("", "_seg")))
            for names in NIREP_PAIRS
        ]
    run([[WARPLINE, "phantoms", "--size", 160, "--count", 2, "--out", "phantoms"]], scratch)
    files = ("reference", "reference_labels", "sub-01", "sub-01_labels")
    return "phantom", [Pair(*(scratch / "phantoms" / f"{name}.nii.gz" for name in files))]


def register(pair: Pair, *options: object) -> Command:
    return [
        WARPLINE, "register", "--fixed", pair.fixed, "--moving", pair.moving,
        "--moving-labels", pair.moving_labels, "--out", ".", *options,
    ]


def run(commands: Sequence[Command], folder: Path) -> Cost:
    """Runs commands in turn: their total wall time, and the largest resident set."""
    folder.mkdir(parents=True, exist_ok=True)
    seconds = peak_kb = 0.0
    with open(folder / "log.txt", "w") as log:
        for command in commands:
            # Through GNU time, since a child of this large process would inherit its peak.
            words = ["time", "-f", "%M", "-o", "peak.txt", *map(str, command)]
            start = time.perf_counter()
            if subprocess.run(words, cwd=folder, stdout=log, stderr=log).returncode:
                raise SystemExit(f"{command[0]} failed; see {log.name}")
            seconds += time.perf_counter() - start
            peak_kb = max(peak_kb, float((folder / "peak.txt").read_text()))
    return Cost(seconds, peak_kb * 1024 / 1e9)


def voxels(path: Path) -> Any:
    return np.squeeze(np.asanyarray(nibabel.load(path).dataobj))


def score(warp: Path, pair: Pair) -> dict[str, float]:
    """Mean Dice of the fixed labels, folded voxels anywhere, and the spread of log det."""
    fixed_to_world = nibabel.load(warp).affine
    world_to_moving = np.linalg.inv(nibabel.load(pair.moving_labels).affine)
    to_moving = (world_to_moving @ fixed_to_world).astype(np.float32)
    # ITK's displacements are in LPS.
    from_lps = (world_to_moving[:3, :3] @ np.diag([-1, -1, 1])).astype(np.float32)
    shifts = voxels(warp).astype(np.float32)
    grid = np.ogrid[tuple(slice(0, length) for length in shifts.shape[:3])]
    target = [
        shifts @ from_lps[row] + to_moving[row, 3]
        + sum(to_moving[row, axis] * grid[axis].astype(np.float32) for axis in range(3))
        for row in range(3)
    ]
    found = ndimage.map_coordinates(voxels(pair.moving_labels), target, order=0, mode="constant")
    wanted = voxels(pair.fixed_labels)
    size = int(max(found.max(), wanted.max())) + 1
    both, ours, theirs = (
        np.bincount(labels.ravel().astype(np.int64), minlength=size)[1:]
        for labels in (wanted[wanted == found], found, wanted)
    )
    (a, b, c), (d, e, f), (g, h, i) = (np.gradient(component) for component in target)
    det = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    det /= np.linalg.det(to_moving[:3, :3])
    inside = det[voxels(pair.fixed) > 0]
    return {
        "dice": float(np.mean(2 * both[theirs > 0] / (ours + theirs)[theirs > 0])),
        "folds": float(np.count_nonzero(det <= 0)),
        "det_min": float(inside.min()),
        "sd_log_det": float(np.log(inside[inside > 0]).std()),
    }
