"""Write one small image in many formats with nibabel, each beside what nibabel reads from it.

    write_images.py FOLDER            write the images
    write_images.py FOLDER IMAGE...   only describe these

For each image NAME there is NAME.expected: big-endian doubles that give the four sizes, the three
rows of the affine, and the scaled values with x fastest.
"""
import sys
from pathlib import Path
from typing import Any, Iterator

import nibabel as nb
import numpy as np
from scipy.io import savemat
from scipy.spatial.transform import Rotation

SHAPE = (7, 6, 5)
TYPES = "u1 i1 i2 u2 i4 u4 i8 u8 f4 f8".split()


def oblique() -> Any:
    affine = np.eye(4)
    affine[:3, :3] = Rotation.from_rotvec([0.3, -0.5, 0.2]).as_matrix() * [-1.0, 1.5, 4.0]
    affine[:3, 3] = [12.5, -80, 33]
    return affine


def values(code: str, shape: tuple[int, ...] = SHAPE) -> Any:
    """Random values over the whole range of the type, so that a wrong sign or order shows."""
    random: Any = np.random.default_rng(1)
    if code[0] == "f":
        return random.normal(0, 100, shape).astype(code)
    limits = np.iinfo(code)
    return random.integers(limits.min, limits.max, shape, code, endpoint=True)


def nifti(kind: Any, data: Any, order: str = "<") -> Any:
    image = kind(data, oblique(), kind.header_class(endianness=order), dtype=data.dtype)
    image.set_qform(oblique(), 1)
    return image


def images() -> Iterator[tuple[str, Any]]:
    for code in TYPES:
        yield f"{code}.nii", nifti(nb.Nifti1Image, values(code))
        yield f"{code}_big_nifti2.nii.gz", nifti(nb.Nifti2Image, values(code), ">")
    yield "pair.hdr", nifti(nb.Nifti1Pair, values("i2"), ">")
    yield "packed_pair.img.gz", nifti(nb.Nifti2Pair, values("f4"))
    yield "series.nii.gz", nifti(nb.Nifti1Image, values("i2", SHAPE + (3,)))
    for code in ("u1", "i2", "i4"):
        scaled = nifti(nb.Nifti1Image, values("f4"))
        scaled.set_data_dtype(code)
        yield f"scaled_{code}.nii", scaled
    for code in ("u1", "i2", "i4", "f4"):
        yield f"{code}.mgz", nb.MGHImage(values(code), oblique())
    yield "series.mgh", nb.MGHImage(values("f4", SHAPE + (2,)), oblique())
    yield "analyze.img", nb.AnalyzeImage(values("i2"), np.diag([2.0, 3, 4, 1]))
    for name in ("spm", "spm_origin", "spm_level5", "spm_packed", "spm_m"):
        spm = nb.Spm2AnalyzeImage(values("f4"), oblique())
        spm.set_data_dtype("i2")
        spm.header["origin"][:3] = [2, 3, 4]
        yield f"{name}.hdr", spm


def vary_sidecars(folder: Path) -> None:
    one_based = oblique() @ nb.affines.from_matvec(np.eye(3), [-1, -1, -1])
    (folder / "spm_origin.mat").unlink()
    savemat(folder / "spm_level5.mat", {"note": "text", "mat": one_based})
    savemat(folder / "spm_packed.mat", {"n": 1, "mat": one_based}, do_compression=True)
    savemat(folder / "spm_m.mat", {"M": np.diag([-1, 1, 1, 1]) @ one_based}, format="4")


def describe(path: Path, folder: Path) -> None:
    image = nb.load(path)
    sizes = image.shape[:3] + (np.prod(image.shape[3:]),)
    numbers = np.concatenate([sizes, image.affine[:3].ravel(), image.get_fdata().ravel("F")])
    numbers.astype(">f8").tofile(folder / f"{path.name}.expected")


def main(folder: Path, paths: list[Path]) -> None:
    if not paths:
        for name, image in images():
            nb.save(image, folder / name)
            paths.append(folder / name)
        vary_sidecars(folder)
    for path in paths:
        describe(path, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
