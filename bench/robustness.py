"""The Dice lost when the moving image is spoilt, and the cost of a small beta.

Needs nibabel, SciPy and GNU time.
"""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from typing import Any, Iterator

import nibabel
import numpy as np
from measuring import Pair, find_pairs, register, run, score, voxels
from scipy.spatial.transform import Rotation


def spoilt(pair: Pair, folder: Path) -> Iterator[tuple[str, Pair, list[str]]]:
    """Each case's name, its pair and its options."""
    image = voxels(pair.moving).astype(np.float32)
    affine = nibabel.load(pair.moving).affine

    def save(name: str, data: Any, to_world: Any) -> Path:
        path = folder / f"{name}.nii"
        nibabel.save(nibabel.Nifti1Image(data, to_world), path)
        return path

    def with_values(data: Any) -> Pair:
        return replace(pair, moving=save("moving", data.astype(np.float32), affine))

    yield "As it is", pair, []
    centre = (affine @ [*(np.array(image.shape) / 2), 1])[:3]
    turn = Rotation.from_rotvec(np.radians(30) * np.ones(3) / np.sqrt(3)).as_matrix()
    pose = np.eye(4)
    pose[:3, :3] = turn
    pose[:3, 3] = centre - turn @ centre + 80 * np.array([2, -2, 1]) / 3
    yield "Turned by 30 degrees, moved by 80 mm", replace(
        pair,
        moving=save("moving", image, pose @ affine),
        moving_labels=save("labels", voxels(pair.moving_labels), pose @ affine),
    ), []
    x, y, z = np.meshgrid(*(np.linspace(0, 1, n) for n in image.shape), indexing="ij", sparse=True)
    bias = np.sin(2 * np.pi * (0.7 * x + 0.4 * y)) + np.cos(2 * np.pi * (0.8 * z - 0.3 * y))
    yield "A bias field of 30% either way", with_values(image * (1 + 0.15 * bias)), []
    yield "Intensities to the power 0.6", with_values(image**0.6), []
    by_information = ["--distance", "mi"]
    inverted = image.max() + 1 - image
    yield "Tissue inverted, mi", with_values(np.where(image > 0, inverted, 0)), by_information
    yield "All inverted, mi", with_values(inverted), by_information


def hessian_products(pair: Pair, folder: Path, preconditioner: str, beta: float) -> int:
    """Of four steps of the published method, on a coarse box."""
    options = (
        f"--preset paper --grid-points 250000 --iterations 4 --gradient-tolerance 0 --beta {beta}"
        f" --preconditioner {preconditioner} --write affine"
    )
    run([register(pair, *options.split())], folder)
    return int(json.loads((folder / "metrics.json").read_text())["hessian_matvecs"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True)
    out = parser.parse_args().out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    pair = find_pairs(out)[1][0]
    print("| Moving image | Dice | Folds |\n|---|---|---|")
    for name, case, options in spoilt(pair, out):
        run([register(case, "--write", "warp", *options)], out / "run")
        figures = score(out / "run" / "warp.nii.gz", case)
        print(f"| {name} | {figures['dice']:.3f} | {figures['folds']:.0f} |", flush=True)
    print("\n| Preconditioner | Products at beta 1e-1 | 1e-3 | 1e-5 |\n|---|---|---|---|")
    for kind in ("spectral", "shifted"):
        counts = (hessian_products(pair, out / "run", kind, beta) for beta in (1e-1, 1e-3, 1e-5))
        print(f"| {kind} | {' | '.join(map(str, counts))} |", flush=True)


if __name__ == "__main__":
    main()
