"""equivalent_files.py IMAGE FOLDER STRIDE: 18 NIfTI files of one anatomy in one place.

plain.nii.gz is the ordinary one. The values of brighter.nii.gz are 1000 times as large.
"""
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import nibabel
import numpy as np


@dataclass(frozen=True)
class Layout:
    """How a file stores an image."""

    voxels: Any
    to_world: Any
    container: Any = nibabel.Nifti1Image
    stored_type: str = "<f4"
    qform_code: int = 1
    sform_code: int = 1
    length_unit: str = "mm"
    comment: bytes = b""

    def with_axes(self, order: list[int], reversed_axes: list[int]) -> "Layout":
        """The axes in another order, some of them then running backwards."""
        voxels = self.voxels.transpose(order)
        to_world = self.to_world[:, order + [3]]
        for axis in reversed_axes:
            to_world[:, 3] += to_world[:, axis] * (voxels.shape[axis] - 1)
            to_world[:, axis] *= -1
        return replace(self, voxels=np.flip(voxels, reversed_axes), to_world=to_world)

    def write(self, file: Path) -> None:
        header = self.container.header_class(endianness=self.stored_type[0])
        header.set_data_dtype(self.stored_type)
        header.set_xyzt_units(self.length_unit)
        header.set_qform(self.to_world, self.qform_code)
        header.set_sform(self.to_world, self.sform_code)
        if self.comment:
            header.extensions.append(nibabel.nifti1.Nifti1Extension(6, self.comment))
        self.container(self.voxels, None, header).to_filename(file)


def layouts(plain: Layout) -> dict[str, Layout]:
    in_microns = plain.to_world * [[1000], [1000], [1000], [1]]
    with_nan = np.where(plain.voxels <= 0, np.float32("nan"), plain.voxels)
    return {
        "plain.nii.gz": plain,
        "raw.nii": plain,
        "scan nº 2 ü.nii.gz": plain,
        "two_files.hdr": replace(plain, container=nibabel.Nifti1Pair),
        "version_2.nii.gz": replace(plain, container=nibabel.Nifti2Image),
        "commented.nii.gz": replace(plain, comment=bytes(range(32, 127)) * 7),
        "swapped_bytes.nii": replace(plain, stored_type=">f4"),
        "doubles.nii.gz": replace(plain, stored_type="<f8"),
        "shorts_with_slope.nii.gz": replace(plain, stored_type="<i2"),
        "no_sform.nii.gz": replace(plain, sform_code=0),
        "no_qform.nii.gz": replace(plain, qform_code=0, sform_code=2),
        "in_microns.nii.gz": replace(plain, to_world=in_microns, length_unit="micron"),
        "series_of_one.nii.gz": replace(plain, voxels=np.expand_dims(plain.voxels, 3)),
        "nan_for_air.nii.gz": replace(plain, voxels=with_nan),
        "brighter.nii.gz": replace(plain, voxels=1000 * plain.voxels),
        "one_axis_reversed.nii.gz": plain.with_axes([0, 1, 2], [0]),
        "two_axes_reversed.nii.gz": plain.with_axes([0, 1, 2], [0, 1]),
        "sagittal.nii.gz": plain.with_axes([1, 2, 0], [0]),
    }


def main(source: str, folder: str, stride: str) -> None:
    image: Any = nibabel.load(source)
    every = slice(None, None, int(stride))
    voxels = np.asarray(image.dataobj, np.float32)[every, every, every]
    to_world = image.affine * ([int(stride)] * 3 + [1])
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, layout in layouts(Layout(voxels, to_world)).items():
        layout.write(Path(folder, name))


if __name__ == "__main__":
    main(*sys.argv[1:])
