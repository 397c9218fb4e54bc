"""Runs Warpline beside greedy and elastix, where they are on the PATH, and draws Dice against time.

Needs nibabel, SciPy, Matplotlib and GNU time.
"""

import argparse
import json
import os
import shutil
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import mean
from typing import Callable, Sequence

import matplotlib.figure
from measuring import WARPLINE, Command, Pair, find_pairs, register, run, score

THREADS = len(os.sched_getaffinity(0))
COLOURS = {"Warpline": "#0b6bcb", "Greedy": "#d9730d", "elastix": "#6b6b6b"}

ELASTIX_COMMON = """
(Registration "MultiResolutionRegistration") (NumberOfResolutions 4)
(Metric "AdvancedMattesMutualInformation") (Optimizer "AdaptiveStochasticGradientDescent")
(MaximumNumberOfIterations 1000) (ImageSampler "RandomCoordinate") (NumberOfSpatialSamples 4096)
(NewSamplesEveryIteration "true") (HowToCombineTransforms "Compose") (ResultImageFormat "nii.gz")
(FinalBSplineInterpolationOrder 1) (WriteResultImage "false")
"""
ELASTIX_STEPS = {
    "affine.txt": """(Transform "AffineTransform") (AutomaticScalesEstimation "true")
                     (AutomaticTransformInitialization "true")""",
    "splines.txt": '(Transform "BSplineTransform") (FinalGridSpacingInPhysicalUnits 5)',
}

Figures = dict[str, float]


@dataclass(frozen=True)
class Contender:
    """A tool and setting. Only `timed` counts; `untimed` turns its result into one ITK warp."""

    name: str
    program: str
    timed: Callable[[Pair], Sequence[Command]]
    untimed: Callable[[Pair], Sequence[Command]] = lambda pair: []
    warp: str = "warp.nii.gz"


def warpline(preset: str) -> Contender:
    options = ("--preset", preset, "--write", "warped,warped_labels,warp")
    return Contender(f"Warpline {preset}", str(WARPLINE), lambda pair: [register(pair, *options)])


def greedy(name: str, deformable: str) -> Contender:
    start = ["greedy", "-d", 3, "-threads", THREADS]
    chain = ["-r", "deformable.nii.gz", "affine.mat"]

    def timed(pair: Pair) -> Sequence[Command]:
        images = ["-m", "SSD", "-i", pair.fixed, pair.moving]
        return [
            [*start, "-a", *images, "-ia-image-centers", "-n", "100x50x0", "-o", "affine.mat"],
            [*start, "-float", *images, "-it", "affine.mat", *deformable.split(),
             "-o", "deformable.nii.gz"],
            [*start, "-float", "-rf", pair.fixed, "-rm", pair.moving, "warped.nii.gz",
             "-ri", "NN", "-rm", pair.moving_labels, "labels.nii.gz", *chain],
        ]

    def untimed(pair: Pair) -> Sequence[Command]:
        return [[*start, "-float", "-wp", 0, "-rf", pair.fixed, "-rc", "warp.nii", *chain]]

    return Contender(f"Greedy {name}", "greedy", timed, untimed, "warp.nii")


def elastix(out: Path) -> Contender:
    for name, step in ELASTIX_STEPS.items():
        entries = (ELASTIX_COMMON + step).split(")")[:-1]
        (out / name).write_text("".join(f"{entry.strip()})\n" for entry in entries))

    def timed(pair: Pair) -> Sequence[Command]:
        common = ["-out", ".", "-threads", THREADS]
        steps = [word for name in ELASTIX_STEPS for word in ("-p", out / name)]
        return [
            ["elastix", "-f", pair.fixed, "-m", pair.moving, *steps, *common],
            ["transformix", "-in", pair.moving, "-def", "all",
             "-tp", "TransformParameters.1.txt", *common],
        ]

    return Contender("elastix", "elastix", timed, warp="deformationField.nii.gz")


def measure(contender: Contender, pair: Pair, folder: Path) -> Figures:
    cost = run(contender.timed(pair), folder)
    run(contender.untimed(pair), folder)
    figures = {**asdict(cost), **score(folder / contender.warp, pair)}
    shutil.rmtree(folder)
    return figures


def summarise(runs: list[Figures]) -> Figures:
    """Means over the pairs, but the worst peak of memory and the worst determinant."""
    figures = {key: mean(figures[key] for figures in runs) for key in runs[0]}
    figures["peak_gb"] = max(figures["peak_gb"] for figures in runs)
    figures["det_min"] = min(figures["det_min"] for figures in runs)
    return figures


def print_table(results: dict[str, Figures]) -> None:
    unit = results.get("Greedy quick", {}).get("seconds")
    print("| Tool | Dice | Seconds | Of Greedy quick | Peak GB | Folds | Least det | SD log det |")
    print("|---|---|---|---|---|---|---|---|")
    for name, f in results.items():
        ratio = f"{f['seconds'] / unit:.2f}" if unit else ""
        print(
            f"| {name} | {f['dice']:.3f} | {f['seconds']:.1f} | {ratio} | {f['peak_gb']:.2f}"
            f" | {f['folds']:,.0f} | {f['det_min']:.2f} | {f['sd_log_det']:.2f} |"
        )


def draw(results: dict[str, Figures], title: str, path: Path) -> None:
    figure = matplotlib.figure.Figure(figsize=(7.2, 4.2), dpi=130, layout="constrained")
    axes = figure.subplots()
    for tool, colour in COLOURS.items():
        own = {name: f for name, f in results.items() if name.startswith(tool)}
        axes.plot(*([f[key] for f in own.values()] for key in ("seconds", "dice")),
                  color=colour, alpha=0.35)
        for name, f in own.items():
            folds = f["folds"] >= 10
            point = (f["seconds"], f["dice"])
            axes.plot(*point, "X" if folds else "o", color=colour, markersize=9)
            note = f"\n{f['folds']:,.0f} folded voxels" if folds else ""
            axes.annotate(name + note, point, (8, -6), textcoords="offset points",
                          color=colour, va="top", fontsize=9)
    axes.set(xscale="log", title=title, ylabel="Mean Dice",
             xlabel=f"Seconds for the whole command, on {THREADS} cores")
    axes.margins(0.22, 0.18)
    low, high = axes.get_xlim()
    ticks = [t for t in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000) if low <= t <= high]
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()
    axes.grid(alpha=0.2)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, metadata={"Software": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--only", nargs="+", metavar="WORD",
                        help="run the contenders with such a word in their name, and keep the "
                             "others' figures from the last run")
    args = parser.parse_args()
    out = args.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    contenders = [
        *(warpline(preset) for preset in ("fast", "default", "accurate")),
        greedy("quick", "-n 100x50x10"),
        greedy("sharp", "-n 100x100x20 -s 1.732vox 0.35vox"),
        elastix(out),
    ]
    saved = out / "runs.json"
    runs = json.loads(saved.read_text()) if args.only and saved.exists() else {}
    data, pairs = find_pairs(out)
    for number, pair in enumerate(pairs):
        for contender in contenders:
            wanted = not args.only or set(args.only) & set(contender.name.split())
            if wanted and shutil.which(contender.program):
                figures = measure(contender, pair, out / "run")
                print(f"{contender.name}, {pair.moving.name}: {figures}", flush=True)
                runs.setdefault(contender.name, {})[str(number)] = figures
                saved.write_text(json.dumps(runs, indent=2))
    results = {c.name: summarise(list(runs[c.name].values())) for c in contenders if c.name in runs}
    print_table(results)
    draw(results, f"Overlap against time, mean of {len(pairs)} {data} pair(s)", out / "peers.png")
    print(f"The picture is {out / 'peers.png'}")


if __name__ == "__main__":
    main()
