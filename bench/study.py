"""Label fusion and the template on the NIREP brains, through the commands that the pipeline calls.

Finished steps are kept in --out and not run again. Needs nibabel and GNU time.
"""

import argparse
import json
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from measuring import NIREP_PAIRS, WARPLINE, find_pairs, run, voxels

BRAINS = sorted(name for pair in NIREP_PAIRS for name in pair)
DEFORMABLE_ROUNDS = 3


def stage(tool: str, out: Path, *options: object) -> Path:
    finished = out.with_name(out.name + ".done")
    if not finished.exists():
        run([[WARPLINE.with_name(f"warpline-{tool}"), *options, "--out", out]], out.parent)
        finished.touch()
    return out


def table(path: Path, header: str, rows: Sequence[Sequence[object]]) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = (",".join(f'"{cell}"' for cell in row) for row in rows)
    path.write_text("\n".join([header, *lines]) + "\n")
    return path


def prepare(fixed: Path, moving: Path, folder: Path, preset: str) -> Path:
    return stage(
        "preprocess", folder / "prep", "--fixed", fixed, "--moving", moving, "--preset", preset
    )


def solve(prepared: Path, preset: str) -> Path:
    return stage("solve", prepared.with_name("solve"), "--prepared", prepared, "--preset", preset)


def register(fixed: Path, moving: Path, folder: Path, preset: str, *options: object) -> Path:
    prepared = prepare(fixed, moving, folder, preset)
    return stage(
        "postprocess", folder / "result", "--fixed", fixed, "--moving", moving,
        "--prepared", prepared, "--solved", solve(prepared, preset), *options,
    )


def mean_dice(found: Any, wanted: Any) -> float:
    size = int(max(found.max(), wanted.max())) + 1
    both, ours, theirs = (
        np.bincount(labels.ravel().astype(np.int64), minlength=size)[1:]
        for labels in (wanted[wanted == found], found, wanted)
    )
    return float(np.mean(2 * both[theirs > 0] / (ours + theirs)[theirs > 0]))


def fusion(data: Path, out: Path, preset: str, target: str) -> dict[str, object]:
    """Fuses the other five brains' labels onto one, whose own labels are only used to score."""
    fixed = data / f"{target}.nii.gz"
    truth = voxels(data / f"{target}_seg.nii.gz")
    single = {}
    for name in (name for name in BRAINS if name != target):
        result = register(
            fixed, data / f"{name}.nii.gz", out / name, preset, "--write", "warped,warped_labels",
            "--moving-labels", data / f"{name}_seg.nii.gz", "--summary", out / name / "summary",
        )
        single[name] = mean_dice(voxels(result / "warped_labels.nii.gz"), truth)
    rows = [(name, out / name / "summary") for name in single]
    cohort = stage(
        "postprocess", out / "cohort", "cohort", "--reference", fixed,
        "--samples", table(out / "samples.csv", "sample", [(name,) for name in single]),
        "--manifest", table(out / "summaries.csv", "sample,summary", rows),
    )
    fused = mean_dice(voxels(cohort / "fused_labels.nii.gz"), truth)
    return {"single_dice": single, "fused_dice": fused, "gain": fused - max(single.values())}


def average(folder: Path, rows: Sequence[Sequence[object]], *command: object) -> Path:
    manifest = table(folder / "manifest.csv", "sample,image,prep,solve", rows)
    return stage("postprocess", folder / "template.nii.gz", *command, "--manifest", manifest)


def sharpness(image: Any, brain: Any) -> float:
    """The mean length of the gradient in the brain, per voxel and unit of mean intensity."""
    length = np.sqrt(sum(slope[brain] ** 2 for slope in np.gradient(image)))
    return float(length.mean() / image[brain].mean())


def template(data: Path, out: Path, preset: str) -> dict[str, object]:
    images = {name: data / f"{name}.nii.gz" for name in BRAINS}
    current = average(out / "start", list(images.items()), "template-start")
    backward = average(out / "start_reversed", list(images.items())[::-1], "template-start")
    same_bytes = current.read_bytes() == backward.read_bytes()
    shifts_mm = []
    for number in range(1 + DEFORMABLE_ROUNDS):
        folder = out / f"round{number}"
        rows = []
        for name, image in images.items():
            prepared = prepare(current, image, folder / name, preset)
            rows.append((name, image, prepared, solve(prepared, preset) if number else ""))
        update = ("template-update", "--template", current)
        current = average(folder, rows, *update)
        if number == DEFORMABLE_ROUNDS:
            backward = average(out / "last_reversed", rows[::-1], *update)
            same_bytes &= current.read_bytes() == backward.read_bytes()
        shifts_mm.append(json.loads((folder / "template.json").read_text())["shift_mm"])

    final = out / "final"
    results = [
        register(current, image, final / name, preset, "--write", "warp")
        for name, image in images.items()
    ]
    aligned = [(name, image, final / name / "prep", "") for name, image in images.items()]
    affine_average = average(final, aligned, "template-update", "--template", current)
    values = voxels(current)
    brain = values > 0.25 * values[values > 0].mean()
    displacements = np.array([voxels(result / "warp.nii.gz")[brain] for result in results])
    bias_mm = np.linalg.norm(displacements.mean(axis=0), axis=-1)
    return {
        "same_bytes_with_rows_reversed": same_bytes,
        "shift_of_each_round_mm": shifts_mm,
        "sharpness": sharpness(values, brain),
        "sharpness_of_affine_average": sharpness(voxels(affine_average), brain),
        "mean_displacement_mm": float(bias_mm.mean()),
        "mean_displacement_p95_mm": float(np.percentile(bias_mm, 95)),
        "single_displacement_mm": float(np.linalg.norm(displacements, axis=-1).mean()),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("fusion", "template"))
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--preset", default="fast")
    parser.add_argument("--target", choices=BRAINS, default=BRAINS[0], help="the brain to label")
    options = parser.parse_args()
    out = options.out.resolve()
    kind, pairs = find_pairs(out)
    if kind != "NIREP":
        raise SystemExit("needs the NIREP brains in $WARPLINE_DATA/nirep")
    data = pairs[0].fixed.parent
    if options.part == "fusion":
        figures = fusion(data, out, options.preset, options.target)
    else:
        figures = template(data, out, options.preset)
    print(json.dumps(figures, indent=2))


if __name__ == "__main__":
    main()
