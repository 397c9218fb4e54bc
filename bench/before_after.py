"""Draws the README's picture: a pair of phantoms, before and after registration.

Needs nibabel, SciPy, Matplotlib and GNU time.
"""

import argparse
from pathlib import Path

import matplotlib.figure
from measuring import WARPLINE, run, voxels

SIZE = 128


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True)
    out = parser.parse_args().out.resolve()
    pair = ["--fixed", "reference.nii.gz", "--moving", "sub-01.nii.gz"]
    run([[WARPLINE, "phantoms", "--size", SIZE, "--count", 1, "--out", "."],
         [WARPLINE, "register", *pair, "--preset", "fast", "--write", "warped", "--out", "r"]], out)
    panels = {"Fixed": "reference", "Moving, before": "sub-01", "Moving, after": "r/warped"}
    planes = {title: voxels(out / f"{name}.nii.gz")[8:-8, :, SIZE // 2].T
              for title, name in panels.items()}
    figure = matplotlib.figure.Figure((7, 3.2), dpi=130, facecolor="black", layout="constrained")
    for axes, (title, plane) in zip(figure.subplots(1, 3), planes.items()):
        axes.imshow(plane, cmap="gray", origin="lower", interpolation="bicubic", vmin=0, vmax=1100)
        axes.contour(planes["Fixed"], [380], colors="#ff9d2e", linewidths=0.7)
        axes.set_title(title, color="white")
        axes.axis("off")
    figure.savefig(out / "before-after.png", metadata={"Software": None})


if __name__ == "__main__":
    main()
