package org.warpline.internal.app.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.api.Interpolation;
import org.warpline.api.Mapping;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.phantom.Phantom;
import org.warpline.internal.testing.Program;

/** TIFF stacks, wherever an image is accepted. */
class TiffStacksIT {
  private static final List<String> MODULES = List.of("nibabel", "tifffile");

  @TempDir static Path folder;

  /** Each image as TIFF without metadata, and as NIfTI with the geometry that the TIFF is given. */
  @BeforeAll
  static void writeStacks() {
    try (Workers workers = new Workers(2)) {
      Phantom.reference(32).write(at("fixed.nii"), at("labels.nii"), workers);
      Phantom.subject(32, 1).write(at("moving.nii"), at("unused.nii"), workers);
    }
    String script =
        """
        import os, nibabel, numpy, tifffile
        for name, mm in (("fixed", 0.5), ("labels", 0.5), ("moving", 0.5625)):
            voxels = numpy.array(nibabel.load(name + ".nii").dataobj)
            nibabel.save(nibabel.Nifti1Image(voxels, numpy.diag([-mm, -mm, mm, 1])), name + ".nii")
            tifffile.imwrite(name + ".tif", voxels.T)
        os.mkdir("slices")
        for z, plane in enumerate(voxels.T):
            tifffile.imwrite(f"slices/z{z}.tif", plane)
        """;
    Program.python(MODULES, script).in(folder).succeed();
  }

  @Test
  void aStackAndAFolderRegisterAsTheirNiftiTwinsDo() {
    String sizes = "--voxel-size=500um,slices=0.5625";
    InProcess.register(at("fixed.nii"), at("moving.nii"), at("nifti"), "--write=warp,warped")
        .expect(0);
    InProcess.register(
            at("fixed.tif"),
            at("slices"),
            at("tiff"),
            sizes,
            "--fixed-labels",
            at("labels.tif"),
            "--write=warp,warped")
        .expect(0);

    assertThat(at("tiff/warp.nii.gz")).hasSameBinaryContentAs(at("nifti/warp.nii.gz"));
    String checksum =
        Program.of("sh", "-c", "sha256sum * | sha256sum")
            .env("LC_ALL", "C")
            .in(at("slices"))
            .succeed()
            .out();
    assertThat(at("tiff/metrics.json"))
        .content()
        .contains(checksum.substring(0, 64), "slices=0.5625");

    Mapping mapping = Mapping.open(at("tiff"));
    mapping.applyToImage(at("moving.nii"), at("a.nii"), Interpolation.LINEAR);
    mapping
        .option("--voxel-size", "0.5625")
        .applyToImage(at("slices"), at("b.nii"), Interpolation.LINEAR);
    assertThat(at("b.nii")).hasSameBinaryContentAs(at("a.nii"));
    assertThat(
            InProcess.register(at("fixed.tif"), at("slices"), at("slip"), "--voxel-size=1,slice=2")
                .expect(2)
                .err())
        .contains("'slice' fits the name of no image");
  }

  @Test
  void thePipelineBuildsATemplateOfStacks() throws IOException {
    Files.writeString(at("samples.csv"), "sample,image\nfile,fixed.tif\nfolder,slices\n");
    Program.warpline("run", "--input", "samples.csv", "--outdir", "study", "--preset", "fast")
        .with("--iterations", 2, "--template_rounds", 1, "--voxel_size", "500um,slices=0.5625")
        .in(folder)
        .env("NXF_HOME", at("nextflow-home"))
        .succeed();

    assertThat(ImageFiles.header(at("study/cohort/template.nii.gz")).grid().spacingMm(0))
        .isBetween(0.5, 0.5625);
    assertThat(ImageFiles.header(at("study/samples/folder/inverse_warp.nii.gz")).grid())
        .isEqualTo(ImageFiles.header(at("moving.nii")).grid());
    assertThat(at("study/pipeline_info/inputs.sha256")).content().contains("slices/z31.tif\n");
  }

  /** In ImageJ's layout for files over 4 GB. The result takes every 32nd voxel, and 8th slice. */
  @Test
  void aStackOfFourTimesTheHeapIsResampled() throws IOException {
    String script =
        """
        import nibabel, numpy, tifffile
        ramp = numpy.add.outer(numpy.arange(1024), numpy.arange(1024)).astype("u2")
        tifffile.imwrite("large.tif", (ramp + z for z in range(128)), shape=(128, 1024, 1024), dtype="u2",
            imagej=True, truncate=True, resolution=(1, 1), metadata={"axes": "ZYX", "unit": "mm", "spacing": 2})
        nibabel.save(nibabel.Nifti1Image(numpy.zeros((32, 32, 16), "u1"), numpy.diag([-32, -32, 16, 1])), "grid.nii")
        """;
    Program.python(MODULES, script).in(folder).succeed();
    ItkAffine.write(at("identity.txt"), Affine.IDENTITY);
    Program.warpline("apply", "--transform", "identity.txt", "--reference", "grid.nii")
        .with("--input", "large.tif", "--out", "small.nii")
        .env("WARPLINE_JAVA_OPTS", "-Xmx64m")
        .in(folder)
        .succeed();

    Volume small = InProcess.image(at("small.nii"));
    assertThat(small.get(0, 31, 30, 15)).isEqualTo(32 * 31 + 32 * 30 + 8 * 15);
    Files.delete(at("large.tif"));
  }

  private static Path at(String name) {
    return folder.resolve(name);
  }
}
