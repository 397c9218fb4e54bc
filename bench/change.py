"""How well --same-subject measures a change of volume that is planted in any head.

Three visits are made from the head, each with its own pose, shading and noise. In the third, one
label has shrunk evenly. Options after "--" go to warpline register. Needs nibabel, SciPy, GNU time.
"""

import argparse
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
from measuring import WARPLINE, run, voxels
from scipy import ndimage
from scipy.spatial.transform import Rotation

LOSS = 0.057
FADE_MM = 6.0
TURN_DEGREES = 4.0
SHIFT_MM = 4.0
SHADING = 0.1
NOISE = 0.02
VISITS = {"first": 0.0, "same": 0.0, "shrunk": LOSS}
PAIRS = (("first", "same"), ("first", "shrunk"), ("shrunk", "first"))


def make_visits(head: Path, labels: Path, label: int, seed: int, out: Path) -> None:
    """Writes each visit, with its fractions of brain and of the region in every voxel."""
    to_world = nibabel.load(head).affine
    image, parts = voxels(head).astype(float), voxels(labels)
    if parts.shape != image.shape or not (parts == label).any():
        raise SystemExit(f"{labels} must lie on the head's grid and hold the label {label}")
    spacing = np.linalg.norm(to_world[:3, :3], axis=0)
    away_mm = ndimage.distance_transform_edt(parts != label, sampling=spacing)
    reach = np.exp(-0.5 * (np.maximum(0, away_mm - spacing.max()) / FADE_MM) ** 2)
    centre = np.array(ndimage.center_of_mass(parts == label))[:, None]
    middle = np.array(image.shape)[:, None] / 2
    from_middle_mm = (np.indices(image.shape).reshape(3, -1) - middle) * spacing[:, None]
    random = np.random.default_rng(seed)
    out.mkdir(parents=True, exist_ok=True)
    for name, loss in VISITS.items():
        turn = Rotation.from_rotvec(np.radians(random.uniform(-1, 1, 3) * TURN_DEGREES))
        posed_mm = turn.as_matrix() @ from_middle_mm + random.uniform(-1, 1, (3, 1)) * SHIFT_MM
        source = posed_mm / spacing[:, None] + middle
        stretch = (1 - loss) ** (-1 / 3) - 1
        source += stretch * (source - centre) * ndimage.map_coordinates(reach, source, order=1)
        unit = from_middle_mm / np.abs(from_middle_mm).max()
        field = random.uniform(-1, 1, 3) @ unit + random.uniform(-1, 1, 3) @ unit**2
        clean = ndimage.map_coordinates(image, source, order=3) * np.exp(SHADING * field)
        noise = random.normal(0, NOISE * image[parts > 0].mean(), (2, clean.size))
        volumes = {
            "": np.hypot(clean + noise[0], noise[1]),
            "_brain": ndimage.map_coordinates(1.0 * (parts > 0), source, order=1),
            "_region": ndimage.map_coordinates(1.0 * (parts == label), source, order=1),
        }
        for kind, values in volumes.items():
            stored = nibabel.Nifti1Image(values.reshape(image.shape).astype(np.float32), to_world)
            nibabel.save(stored, out / f"{name}{kind}.nii")


def measure(warp: Path, visit: Path) -> dict[str, float]:
    """Volume in the moving image over that in the fixed one, from the warp as it is written."""
    shifts = voxels(warp).astype(float) * [-1, -1, 1]
    per_voxel: Any = np.stack(np.gradient(shifts, axis=(0, 1, 2)), -1)
    det = np.linalg.det(np.eye(3) + per_voxel @ np.linalg.inv(nibabel.load(warp).affine[:3, :3]))
    brain, region = (voxels(Path(f"{visit}_{kind}.nii")) for kind in ("brain", "region"))
    return {
        "brain": float(np.average(det, weights=brain)),
        "region": float(np.average(det, weights=region)),
        "sd": float(np.log(det[brain > 0.5]).std()),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--head", type=Path, required=True)
    parser.add_argument("--labels", type=Path, required=True, help="above 0 in the brain")
    parser.add_argument("--label", type=int, required=True, help="the region that shrinks")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("options", nargs="*", default=["--same-subject"])
    args = parser.parse_args()
    out = args.out.resolve()
    make_visits(args.head, args.labels, args.label, args.seed, out)
    results = []
    for fixed, moving in PAIRS:
        folder = out / f"{moving}_to_{fixed}"
        images = ["--fixed", out / f"{fixed}.nii", "--moving", out / f"{moving}.nii"]
        run([[WARPLINE, "register", *images, "--write=warp", "--out=.", *args.options]], folder)
        results.append(measure(folder / "warp.nii.gz", out / fixed))
    same, shrunk, swapped = results
    print(f"no change, brain           {same['brain'] - 1:+.3%}")
    print(f"no change, region          {same['region'] - 1:+.2%}")
    print(f"no change, SD of log det   {same['sd']:.4f}")
    print(f"share of the loss found    {(1 - shrunk['region']) / LOSS:.0%}")
    print(f"times the swapped ratio    {shrunk['region'] * swapped['region']:.4f}")


if __name__ == "__main__":
    main()
