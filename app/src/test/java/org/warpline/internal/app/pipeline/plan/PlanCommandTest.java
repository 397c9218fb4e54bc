package org.warpline.internal.app.pipeline.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;

class PlanCommandTest {
  @TempDir Path folder;

  @BeforeEach
  void makeFiles() throws IOException {
    for (String name : List.of("a.nii", "b.nii", "r.nii", "s.nii")) {
      Files.writeString(folder.resolve(name), name);
    }
  }

  /** Returns the errors. An @ in an option stands for the folder. */
  private String plan(String sheet, String... options) throws IOException {
    Files.writeString(folder.resolve("samples.csv"), sheet);
    List<String> arguments =
        new ArrayList<>(List.of("input=@samples.csv", "outdir=@out", "--out=@plan"));
    arguments.addAll(List.of(options));
    arguments.replaceAll(argument -> argument.replace("@", folder + "/"));
    StringWriter errors = new StringWriter();
    int code =
        Commands.run(
            Commands.parser(new PlanCommand()).setErr(new PrintWriter(errors)),
            arguments.toArray(String[]::new));
    assertThat(code).as(errors.toString()).isEqualTo(errors.toString().isEmpty() ? 0 : 2);
    return errors.toString();
  }

  private List<JsonObject> planned(String key) {
    return content().list(JsonObject.class, key);
  }

  private List<String> cohortOptions() {
    return content().list(String.class, "options", "cohort");
  }

  private JsonObject content() {
    return Json.read(folder.resolve("plan/plan.json"), JsonObject.class);
  }

  @Test
  void eachStageGetsItsOwnOptionsAndTheTemplateItsPreset() throws IOException {
    plan(
        "sample,image\na,a.nii\n",
        "grid_spacing=1.50",
        "incompressible=true",
        "levels=2,1",
        "write=warp",
        "rank_timeout=9",
        "partition=");

    assertThat(content().list(String.class, "options", "preprocess"))
        .containsExactly("--incompressible", "--grid-spacing=1.5");
    assertThat(content().list(String.class, "template_options", "solve"))
        .containsExactly("--preset=fast", "--incompressible", "--levels=2.0,1.0");
    assertThat(content().list(String.class, "options", "postprocess"))
        .containsExactly("--write=warp");
    assertThat(folder.resolve("plan/resources.json")).content().contains("--rank-timeout=9");
    assertThat(folder.resolve("plan/params.json"))
        .content()
        .contains("\"grid_spacing\": \"1.50\"", "\"rank_timeout\": 9", "\"max_jobs\": 200")
        // As a -params-file it must not overrule what the preset chooses.
        .doesNotContain("partition", "distance");
  }

  @Test
  void wrongParametersAreListedTogether() throws IOException {
    String errors =
        plan(
            "sample,image\na,a.nii\n",
            "refrence=x",
            "grid-spacing=2",
            "gridSpacing=2",
            "resume=true",
            "zzz=1",
            "ranks=two",
            "write=true",
            "checkpoint=x",
            "account=123",
            "partition=7",
            "levels=2.5",
            "--number=account",
            "--number=partition",
            "--number=levels",
            "--command-line=nextflow run . --account 0123 --partition 7 --levels 2.50");

    assertThat(errors)
        .contains(
            "8 problems",
            "--refrence. Did you mean --reference?",
            "Did you mean --grid_spacing?",
            "write -resume",
            "--zzz. --help",
            "--ranks must be a whole number",
            "--write needs a value",
            "no parameter --checkpoint",
            "--account is text, but Nextflow read it as the number 123.");
  }

  @Test
  void theMethodsNameEveryTermAndLevelAndTheModeratedStatistic() throws IOException {
    String sheet = "sample,image,group\na,a.nii,x\nb,b.nii,y\n";
    Path methods = folder.resolve("plan/methods.md");

    plan(sheet);
    assertThat(methods)
        .content()
        .doesNotContain("an H1 regulariser")
        .contains(
            "H1 at large scales and H2 at fine ones",
            "l = 0.06",
            "strain barrier",
            "exceeds 1.7",
            "5, 3.5, 2.4, 1.5 and 1 times",
            "moderated t",
            "(preset fast)");

    plan(sheet, "preset=paper");
    assertThat(methods)
        .content()
        .contains("an H2 regulariser (beta = 0.01)", "on one grid")
        .doesNotContain("barrier");

    plan(sheet, "det_bound=0.2", "strain_limit=0");
    assertThat(methods)
        .content()
        .contains("between 0.2 and", "on one grid")
        .doesNotContain("barrier");
  }

  @Test
  void aSamplesEntryChangesOnlyWithItsOwnFiles() throws IOException {
    plan("sample,image,age\na,a.nii,1\n", "--stub", "reference=@r.nii");
    Object alone = planned("samples").getFirst();
    plan("sample,image,age\nb,b.nii,1\na,./a.nii,2\n", "--stub", "reference=@r.nii");
    assertThat(planned("samples").getLast()).isEqualTo(alone);
    Files.writeString(folder.resolve("a.nii"), "scanned again");
    plan("sample,image,age\na,a.nii,1\n", "--stub", "reference=@r.nii");
    assertThat(planned("samples").getFirst()).isNotEqualTo(alone);
  }

  @Test
  void eachReferenceIsPlannedOnceAndNoneMeansATemplate() throws IOException {
    plan(
        "sample,image,reference\na,a.nii,s.nii\nb,b.nii,\nc,b.nii,s.nii\nd,b.nii,r.nii\n",
        "--stub",
        "reference=@r.nii");
    assertThat(planned("references")).hasSize(2);
    plan(
        "sample,image,group,age\na,a.nii,x,1\nb,b.nii,y,2\n",
        "distance=mi",
        "beta=0.02",
        "template_rounds=2");
    assertThat(planned("references")).isEmpty();
    assertThat(folder.resolve("plan/methods.md"))
        .content()
        .contains(
            "The 2 images",
            "2 deformable rounds",
            "by mutual information (32 bins, cubic B-spline Parzen window), with",
            "beta = 0.02",
            "adjusted for age",
            "doi:10.1109/SC.2016.71");
  }

  @Test
  void listsWhatTheSheetAndTheParametersGetWrongTogether() throws IOException {
    Files.createDirectories(folder.resolve("out/cohort"));
    Files.writeString(folder.resolve("out/cohort/template.nii"), "no image");
    String errors =
        plan(
            "sample,image,image_2\na,a.nii,b.nii\n",
            "reference=@out/cohort/template.nii",
            "beta=-1",
            "write=warped_labels",
            "permutations=0");
    assertThat(errors)
        .contains(
            "6 problems",
            "\n  reference " + folder,
            "a folder that this run replaces",
            "--beta",
            "--permutations",
            "row 2: has 2 channels",
            "warped_labels");
    assertThat(folder.resolve("plan")).doesNotExist();
    assertThat(plan("sample,image,reference\na,a.nii,s.nii\nb,b.nii,\n"))
        .contains("row 3: reference is empty");
  }

  @Test
  void mountsNoFolderThatNextflowCannotQuote() throws IOException {
    Path awkward = Files.createDirectories(folder.resolve("plain/$(odd)/deeper"));
    Path link = Files.createSymbolicLink(awkward.resolve("x.nii"), folder.resolve("a.nii"));
    assertThat(new FileFacts(ImageReading.DEFAULT).folders(List.of(link), 99))
        .containsExactly(folder.toString(), folder + "/plain");
  }

  @Test
  void handsOnOnlyCovariatesThatTheCohortsStepTakes() throws IOException {
    String sheet = "sample,image,group,age\na,a.nii,x,1\nb,b.nii,y,2\n";
    plan(sheet, "covariates=Group, Age");
    assertThat(cohortOptions()).isEqualTo(List.of("--covariates=age"));
    plan(sheet, "covariates=group");
    assertThat(cohortOptions()).isEqualTo(List.of("--covariates=none"));
    plan(sheet);
    assertThat(cohortOptions()).isEmpty();
    assertThat(plan(sheet, "covariates=none,age")).contains("'none' only alone");
  }

  @Test
  void refusesAnAtlasThatIsCutOffBehindItsHeader() throws IOException {
    Grid grid = new Grid(new Shape(32, 32, 32), Affine.IDENTITY);
    Random random = new Random(1);
    VolumeSource.Rows noise =
        (_, _, _, into) -> IntStream.range(0, 32).forEach(x -> into[x] = random.nextInt(9));
    Path atlas = folder.resolve("atlas.nii.gz");
    NiftiWriter.write(atlas, new LazyVolume(VolumeHeader.image(grid, 1), () -> noise));
    Files.copy(atlas, folder.resolve("whole.nii.gz"));
    String sheet = "sample,image\na,a.nii\n";
    String[] options = {"reference=@whole.nii.gz", "reference_labels=@atlas.nii.gz"};
    assertThat(plan(sheet, options)).isEmpty();
    byte[] whole = Files.readAllBytes(atlas);
    Files.write(atlas, Arrays.copyOf(whole, whole.length * 3 / 4));
    assertThat(ImageFiles.scalarHeader(atlas)).isNotNull();
    assertThat(plan(sheet, options)).contains("reference " + atlas);
  }

  @Test
  void covariatesWithoutGroupsAreCheckedAndDescribed() throws IOException {
    String sheet = "sample,image,age\na,a.nii,34\nb,b.nii,forty\nc,b.nii,50\n";
    assertThat(plan(sheet)).contains("row 3: age 'forty' is not a number");
    assertThat(plan(sheet, "covariates=none")).isEmpty();
    assertThat(folder.resolve("plan/methods.md")).content().doesNotContain("linear model");
    plan(sheet.replace("forty", "40"));
    assertThat(folder.resolve("plan/methods.md"))
        .content()
        .contains("related to age by a voxel-wise linear model", "Nichols TE");
  }

  @Test
  void saysWhenItIsTheTemplatesPresetThatAParameterDoesNotSuit() throws IOException {
    String sheet = "sample,image\na,a.nii\nb,b.nii\n";
    String five = "iterations=10,10,10,10,10";
    assertThat(plan(sheet, "preset=accurate", five))
        .contains("--template_preset fast: --iterations has 5 values");
    assertThat(plan(sheet, "preset=accurate", five, "template_preset=accurate")).isEmpty();
  }

  @Test
  void aColumnNamedExcludeHoldsLesionsOrElseIsATrait() throws IOException {
    assertThat(plan("sample,image,exclude\na,a.nii,s.nii\nb,b.nii,\n")).isEmpty();
    assertThat(planned("samples").getFirst().list(String.class, "preprocess", "options"))
        .contains("--moving-exclude=" + folder.resolve("s.nii"));
    assertThat(plan("sample,image,exclude\na,a.nii,yes\nb,b.nii,no\n")).isEmpty();
    assertThat(content().text("sheet")).startsWith("sample,id,exclude");
  }
}
