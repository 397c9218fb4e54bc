"""Writes TIFF stacks with tifffile and libtiff into a folder.

Beside each stack in good/ lies NAME.expected, as big-endian doubles: the size, the components, the
matrix to RAS millimetres, and the values. Those in bad/ must be refused.
"""
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import tifffile

RANDOM = np.random.default_rng(1)
SPACING_MM = (0.002, 0.004, 0.005)
IMAGEJ: dict[str, Any] = {"imagej": True, "resolution": (1 / 2, 1 / 4)}
IN_MICRONS: dict[str, Any] = {"axes": "ZYX", "unit": "um", "spacing": 5}
OME: dict[str, Any] = {
    "PhysicalSizeX": 2, "PhysicalSizeY": 4000, "PhysicalSizeYUnit": "nm", "PhysicalSizeZ": 5
}


def volume(dtype: str, shape: tuple[int, ...] = (5, 37, 41)) -> Any:
    """Noise, with a flat part that makes long runs."""
    noise = RANDOM.normal(0, 1e5, shape)
    values = noise.astype(dtype) if dtype[0] == "f" else noise.astype("i8").astype(dtype)
    values[..., : shape[-2] // 2, :] = 7
    return values


def expect(name: str, values: Any) -> None:
    nz, ny, nx = values.shape[-3:]
    matrix = np.diag(np.multiply(SPACING_MM, (-1, -1, 1)).tolist() + [1])[:3]
    parts = [[nx, ny, nz, values.size // (nx * ny * nz)], matrix.ravel(), values.ravel()]
    np.concatenate(parts).astype(">f8").tofile(f"good/{name}.expected")


def good(name: str, values: Any, **options: Any) -> None:
    tifffile.imwrite(f"good/{name}", values, photometric="minisblack", **options)
    expect(name, values)


def recoded(name: str, values: Any, *options: str) -> None:
    tifffile.imwrite("plain.tif", values, photometric="minisblack", metadata=None)
    subprocess.run(["tiffcp", *options, "plain.tif", f"good/{name}"], check=True)
    expect(name, values)


def slices(folder: str, names: list[str], values: Any) -> None:
    Path(folder).mkdir()
    for name, plane in zip(names, values):
        tifffile.imwrite(f"{folder}/{name}", plane, compression="zlib")


def write_good() -> None:
    for dtype in ("u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8"):
        good(f"{dtype}.tif", volume(dtype))
    good("big_endian.tif", volume("u2"), byteorder=">", rowsperstrip=8)
    good("bigtiff.btf", volume("f4"), bigtiff=True, byteorder=">")
    good("deflate.tif", volume("u2"), compression="zlib", predictor=True, rowsperstrip=10)
    good("tiles.tif", volume("i2"), tile=(16, 32), bigtiff=True)
    good("deflate_tiles.tif", volume("u2"), tile=(32, 16), compression="zlib")
    good("imagej.tif", volume("u2"), metadata=IN_MICRONS, byteorder=">", **IMAGEJ)
    good("imagej_large.tif", volume("u2"), metadata=IN_MICRONS, truncate=True, **IMAGEJ)
    good("a.ome.tif", volume("u1"), metadata={"axes": "ZYX", **OME})
    good("czyx.ome.tif", volume("u1", (2, 5, 6, 7)), metadata={"axes": "CZYX", **OME})
    good("czyx.tif", volume("u1", (2, 5, 6, 7)), metadata={"axes": "CZYX"})
    recoded("lzw.tif", volume("u2", (2, 190, 210)), "-c", "lzw", "-r", "200")
    recoded("lzw_differences.tif", volume("u2"), "-c", "lzw:2", "-B", "-r", "3")
    recoded("lzw_tiles.tif", volume("u4"), "-c", "lzw:2", "-t", "-w", "16", "-l", "16", "-8")
    recoded("float_differences.tif", volume("f4"), "-c", "zip:3")
    recoded("packbits.tif", volume("u1"), "-c", "packbits")

    hyper = volume("u2", (3, 5, 2, 6, 7))
    tifffile.imwrite("good/hyper.tif", hyper, metadata={**IN_MICRONS, "axes": "TZCYX"}, **IMAGEJ)
    expect("hyper.tif", hyper.transpose(0, 2, 1, 3, 4))
    stored = volume("u2")
    signed = {**IN_MICRONS, "unit": "\\u00B5m", "cf": 0, "c0": -32768, "c1": 1}
    tifffile.imwrite("good/calibrated.tif", stored, metadata=signed, **IMAGEJ)
    expect("calibrated.tif", stored - 32768.0)
    with tifffile.TiffWriter("good/previews.tif") as writer:
        for plane in stored:
            writer.write(plane, metadata=None)
            writer.write(plane[::4, ::4], metadata=None, subfiletype=1)
    expect("previews.tif", stored)
    twelve = volume("u2", (12, 6, 7))
    slices("good/slices", [f"brain2_z{z}.TIF" for z in range(1, 13)], twelve)
    Path("good/slices/._brain2_z1.TIF").write_text("what macOS leaves")
    Path("good/slices/notes.txt").write_text("no slice")
    expect("slices", twelve)


def write_bad() -> None:
    grey = volume("u1")
    tifffile.imwrite("bad/rgb.tif", volume("u1", (5, 6, 7, 3)), photometric="rgb")
    tifffile.imwrite("bad/flat.tif", grey[0])
    tifffile.imwrite("bad/half.tif", grey.astype("f2"))
    tifffile.imwrite("bad/channels.tif", grey, imagej=True)
    tifffile.imwrite("bad/movie.tif", grey, metadata={"axes": "TYX"})
    tifffile.imwrite("bad/unnamed_axes.tif", volume("u1", (2, 5, 6, 7)))
    tifffile.imwrite("bad/no_depth.tif", grey, metadata={"axes": "ZYX", "unit": "um"}, **IMAGEJ)
    tifffile.imwrite("bad/dpi.tif", grey, resolution=(72, 72), resolutionunit="inch")
    subprocess.run(["tiffcp", "-c", "zstd", "good/u1.tif", "bad/zstd.tif"], check=True)
    with tifffile.TiffWriter("bad/two.ome.tif") as writer:
        writer.write(grey)
        writer.write(grey)
    with tifffile.TiffWriter("bad/uneven.tif") as writer:
        writer.write(grey[0], metadata=None)
        writer.write(grey[0, 1:], metadata=None)
    for name in ("imagej.tif", "imagej_large.tif", "lzw.tif"):
        Path(f"bad/cut_{name}").write_bytes(Path(f"good/{name}").read_bytes()[:-3000])
    slices("bad/gap", ["z1.tif", "z2.tif", "z4.tif"], grey)
    slices("bad/two_channels", ["c0_z0.tif", "c0_z1.tif", "c1_z0.tif", "c1_z1.tif"], grey)
    slices("bad/stray", ["z0.tif", "z1.tif", "MAX_z.tif"], grey)
    slices("bad/stacks", ["s1.tif", "s2.tif"], [grey, grey])


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    Path("good").mkdir()
    Path("bad").mkdir()
    write_good()
    write_bad()
