package org.warpline.internal.app.pipeline;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.app.samplesheet.FileRole;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.postprocess.cohort.study.StudySettings;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.solver.SolverSettings;

/**
 * A paragraph for a paper's methods section, true to the settings of this run.
 *
 * @param covariates those that the model adjusts for
 */
record Methods(
    Study study,
    Preset preset,
    PreprocessSettings preprocess,
    SolverSettings solver,
    int templateRounds,
    StudySettings statistics,
    List<String> covariates,
    String nextflowVersion) {
  private static final String MANG =
      "Mang A, Gholami A, Biros G (2016). Distributed-memory large deformation diffeomorphic 3D"
          + " image registration. Proc. SC16. doi:10.1109/SC.2016.71";
  private static final String NEXTFLOW =
      "Di Tommaso P, Chatzou M, Floden EW, Prieto Barja P, Palumbo E, Notredame C (2017). Nextflow"
          + " enables reproducible computational workflows. doi:10.1038/nbt.3820";
  private static final String NICHOLS =
      "Nichols TE, Holmes AP (2002). Nonparametric permutation tests for functional neuroimaging:"
          + " a primer with examples. Hum Brain Mapp 15:1-25. doi:10.1002/hbm.1058";

  String markdown() {
    List<String> sources = fitsModel() ? List.of(MANG, NEXTFLOW, NICHOLS) : List.of(MANG, NEXTFLOW);
    return "# Methods\n\n"
        + registration()
        + template()
        + labels()
        + morphometry()
        + "\n\n## References\n\n"
        + sources.stream()
            .sorted()
            .map(source -> "- " + source + "\n")
            .collect(Collectors.joining())
        + "\nThis describes what the run was asked to do. cohort/qc.csv names the samples that"
        + " failed or were flagged, and cohort/report.html any analysis that the data did not allow.\n";
  }

  private String registration() {
    String target =
        study.buildsTemplate()
            ? "a study-specific template"
            : study.references().size() == 1 ? "a common reference" : "their references";
    String alignment =
        preprocess.align()
            ? "After "
                + (preprocess.rigidOnly() ? "rigid" : "rigid and affine")
                + " alignment by mutual information, a"
            : "A";
    int count = study.samples().size();
    return String.format(
        Locale.ROOT,
        "%s registered to %s with Warpline %s (preset %s), run by Nextflow %s (Di Tommaso et al.,"
            + " 2017). %s diffeomorphic map was computed as the flow of a stationary velocity field"
            + " (Mang et al., 2016), %s. Each map was checked for a positive Jacobian determinant"
            + " at every voxel.",
        count == 1 ? "One image was" : "The " + count + " images were",
        target,
        Provenance.version(),
        preset.name().toLowerCase(Locale.ROOT),
        nextflowVersion,
        alignment,
        objective());
  }

  private String objective() {
    String distance =
        solver.comparison().distance().description().methods()
            + (solver.comparison().matchIntensities() ? " of matched intensities" : "");
    String optimiser =
        switch (solver.method().kind()) {
          case LBFGS -> "L-BFGS";
          case GAUSS_NEWTON -> "a Gauss-Newton-Krylov method";
          case NEWTON -> "a Newton-Krylov method";
        };
    double detBound = solver.schedule().detBound();
    String weight =
        detBound > 0
            ? "the least beta that kept the Jacobian determinant between "
                + plain(detBound)
                + " and its inverse"
            : "beta = " + plain(solver.regulariser().beta());
    double penalty = solver.regulariser().divergencePenalty();
    String volume =
        solver.regulariser().incompressible()
            ? ", zero divergence"
            : penalty > 0 ? ", divergence penalty " + plain(penalty) : "";
    return String.format(
        Locale.ROOT,
        "comparing images by %s, with an H%d regulariser (%s%s), optimised by %s",
        distance,
        solver.regulariser().order(),
        weight,
        volume,
        optimiser);
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  private String template() {
    return study.buildsTemplate()
        ? " The template was built in one affine and "
            + templateRounds
            + " deformable "
            + (templateRounds == 1 ? "round" : "rounds")
            + " of registering all images, averaging them, and removing their mean deformation."
        : "";
  }

  private String labels() {
    String atlas =
        study.common().labels() == null
            ? ""
            : " Regional volumes were measured by carrying the reference's labels to each image.";
    long labelled =
        study.samples().stream().filter(s -> s.file(FileRole.LABELS).isPresent()).count();
    return atlas
        + (labelled > 1 ? " The images' own labels were fused by locally weighted voting." : "");
  }

  private boolean fitsModel() {
    return varies("group") || covariates.stream().anyMatch(this::varies);
  }

  private boolean varies(String trait) {
    return study.samples().stream()
            .flatMap(s -> Stream.ofNullable(s.traits().get(trait)))
            .distinct()
            .count()
        > 1;
  }

  private String smoothing() {
    if (statistics.smoothingMm().isEmpty()) {
      return "smoothed and ";
    }
    double widthMm = statistics.smoothingMm().getAsDouble();
    return widthMm > 0 ? "smoothed (" + plain(widthMm) + " mm FWHM) and " : "";
  }

  private String model() {
    String names = String.join(", ", covariates);
    return varies("group")
        ? "compared between groups by a voxel-wise linear model"
            + (covariates.isEmpty() ? "" : ", adjusted for " + names)
        : "related to " + names + " by a voxel-wise linear model";
  }

  private String morphometry() {
    if (!fitsModel()) {
      return "";
    }
    return " The log-Jacobian determinant, "
        + (statistics.withAffine() ? "with" : "without")
        + " its affine part, was "
        + smoothing()
        + model()
        + ". Family-wise p-values came from the maximum statistic over up to "
        + statistics.permutations().count()
        + " permutations (Nichols and Holmes, 2002)."
        + (statistics.keepFlagged() ? "" : " Images that quality control flagged were left out.");
  }
}
