"""Write, with nibabel, the kinds of file that trip registration tools.

    write_user_files.py FOLDER

FOLDER holds fixed.nii, moving.nii and their labels; each new file is one of those, changed.
"""
import gzip
import os
import sys
from pathlib import Path
from typing import Any

import nibabel as nb
import numpy as np
from nibabel.orientations import axcodes2ornt, io_orientation, ornt_transform
from scipy.ndimage import affine_transform
from scipy.spatial.transform import Rotation

LARGE_ID = 614454277


def save(name: str, data: Any, affine: Any, sform: Any = None, codes: Any = (1, 1)) -> None:
    image = nb.Nifti1Image(data, None, dtype=data.dtype)
    image.set_qform(affine, codes[0])
    image.set_sform(affine if sform is None else sform, codes[1])
    nb.save(image, name)


def load(name: str, axes: str = "RAS") -> tuple[Any, Any]:
    image = nb.load(name)
    image = image.as_reoriented(ornt_transform(io_orientation(image.affine), axcodes2ornt(axes)))
    return np.asanyarray(image.dataobj), image.affine


def turn(radians: list[float], shift: list[float]) -> Any:
    return nb.affines.from_matvec(Rotation.from_rotvec(radians).as_matrix(), shift)


def regridded(name: str, steps: list[float], order: int) -> tuple[Any, Any]:
    data, affine = load(name, "PSL")
    shape = tuple(int(size / step) for size, step in zip(data.shape, steps))
    coarse = affine_transform(data, np.diag(steps), output_shape=shape, order=order)
    return coarse, affine @ np.diag(steps + [1])


def write_geometries() -> None:
    moving, affine = load("moving.nii")
    save("disagreeing.nii", moving, affine, turn([0, 0, 1], [90, 0, 0]) @ affine, (1, 2))
    save("skewed.nii", moving, affine, affine + 0.01 * np.eye(4, k=1) * [1, 1, 1, 0])
    for name in ("moving", "moving_labels"):
        save(f"uncoded_{name}.nii", *load(f"{name}.nii", "LPS"), codes=(0, 0))
        data, grid = regridded("moving.nii", [0.8, 1.1, 0.7], 1)
        if name == "moving_labels":  # resampling would itself cost them overlap
            data, grid = load("moving_labels.nii")
        save(f"elsewhere_{name}.nii", data, turn([0.1, -0.2, 0.15], [40, -60, 25]) @ grid)
    for name in ("fixed", "fixed_labels"):
        data, grid = load(f"{name}.nii")
        save(f"nudged_{name}.nii", data, turn([0, 0, 0], [1e-5, -1e-5, 1e-5]) @ grid)
        save(f"cropped_{name}.nii", data[:, :, : data.shape[2] * 3 // 5], grid)
        save(f"thick_{name}.nii", *regridded(f"{name}.nii", [0.5, 2, 0.5], int(name == "fixed")))
    fixed, grid = load("fixed.nii", "LAS")
    oblique = turn([0.3, 0.2, -0.4], [5, 6, 7]) @ grid
    save("oblique.nii", fixed, oblique)
    save("stretched.nii", fixed, oblique @ np.diag([1, 1.1, 1, 1]))
    save("reordered_labels.nii", *load("moving_labels.nii", "PSL"))
    mask = np.uint8(load("fixed.nii")[0] > 0.3 * fixed.max())
    save("mask.nii", mask, load("fixed.nii")[1])
    save("reordered_mask.nii", *load("mask.nii", "SLP"))


def write_values() -> None:
    moving, affine = load("moving.nii")
    spoilt = moving.astype("f4")
    spoilt[0], spoilt[1, 0], spoilt[1, 1] = np.nan, np.inf, -np.inf
    spoilt[tuple(np.add(np.array(moving.shape) // 2, [[0, 0, 0], [5, 2, 1], [-4, 6, 3]]).T)] = 1e9
    save("spoilt.nii", spoilt, affine)
    save("ct_fixed.nii", load("fixed.nii")[0].astype("f4") - 1000, affine)
    save("ct_moving.nii", moving.astype("f4")[2:] - 1000, affine @ turn([0, 0, 0], [2, 0, 0]))
    labels = np.int32(load("moving_labels.nii")[0])
    save("large_ids.nii", np.where(labels > 0, LARGE_ID + labels - 1, 0), affine)
    save("float_labels.nii", labels.astype("f4"), affine)
    save("series.nii", np.stack([moving.astype("f4"), 2 * moving.astype("f4")], -1), affine)


def write_unusable() -> None:
    moving, affine = load("moving.nii")
    save("flat.nii", moving[:, :, 9], affine)
    save("rgb.nii", np.zeros((4, 4, 4), [("R", "u1"), ("G", "u1"), ("B", "u1")]), affine)
    save("complex.nii", np.complex64(moving), affine)
    save("constant.nii", np.full_like(moving, 7), affine)
    nb.save(nb.Nifti1Pair(moving, affine), "lonely.hdr")
    os.remove("lonely.img")
    axis = nb.cifti2.BrainModelAxis.from_mask(np.ones(3), name="cortex_left")
    nb.save(nb.Cifti2Image(np.eye(3, dtype="f4"), (axis, axis)), "matrix.dconn.nii")
    packed = gzip.compress(Path("moving.nii").read_bytes())
    Path("cut.nii.gz").write_bytes(packed[: len(packed) // 2])
    Path("dicom").mkdir()
    Path("dicom/IM0001").write_bytes(bytes(128) + b"DICM")


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    write_geometries()
    write_values()
    write_unusable()
