package org.warpline.internal.app.pipeline.plan;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.app.longitudinal.VisitRegistration;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.postprocess.cohort.StudyOptions;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.solver.SolverSettings;
import org.warpline.internal.solver.multilevel.Schedule;
import org.warpline.internal.solver.objective.Regulariser;

/** A paragraph for a paper's methods section, from the settings that the tasks are given. */
record Methods(PlannedCohort study, OptionValues given, String nextflowVersion) {
  private static final String MANG =
      "Mang A, Gholami A, Biros G (2016). Distributed-memory large deformation diffeomorphic 3D"
          + " image registration. Proc. SC16. doi:10.1109/SC.2016.71";
  private static final String NEXTFLOW =
      "Di Tommaso P, Chatzou M, Floden EW, Prieto Barja P, Palumbo E, Notredame C (2017). Nextflow"
          + " enables reproducible computational workflows. doi:10.1038/nbt.3820";
  private static final String NICHOLS =
      "Nichols TE, Holmes AP (2002). Nonparametric permutation tests for functional neuroimaging:"
          + " a primer with examples. Hum Brain Mapp 15:1-25. doi:10.1002/hbm.1058";

  private static final String SMITH =
      "Smith SM, Nichols TE (2009). Threshold-free cluster enhancement: addressing problems of smoothing, threshold dependence and localisation in cluster inference. NeuroImage 44:83-98. doi:10.1016/j.neuroimage.2008.03.061";
  private static final String REUTER =
      "Reuter M, Schmansky NJ, Rosas HD, Fischl B (2012). Within-subject template estimation for unbiased longitudinal image analysis. NeuroImage 61:1402-1418. doi:10.1016/j.neuroimage.2012.02.084";

  String markdown() {
    List<String> sources = new ArrayList<>(List.of(MANG, NEXTFLOW));
    if (fitsModel()) {
      sources.addAll(List.of(NICHOLS, SMITH));
    }
    if (study.maxVisits() > 0) {
      sources.add(REUTER);
    }
    return "# Methods\n\n"
        + visits()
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

  private String visits() {
    return study.maxVisits() == 0
        ? ""
        : String.format(
            Locale.ROOT,
            "The %d scans of %d subjects were first compared within each subject (Reuter et al., 2012). Its visits were aligned rigidly and averaged in their mean pose, each resampled once, and each visit was registered to that average (%s). The averages are the images of what follows. ",
            study.scans().size(),
            study.samples().size(),
            String.join(
                " ",
                VisitRegistration.deformable(PipelineOptions.forVisits(given))
                    .arguments(VisitRegistration.options())));
  }

  private String registration() {
    PreprocessSettings preprocess = PreprocessSettings.of(given);
    String target =
        study.buildsTemplate()
            ? "a study-specific template"
            : study.references().size() == 1 ? "a common reference" : "their references";
    int count = study.samples().size();
    return String.format(
        Locale.ROOT,
        "%s registered to %s with Warpline %s (preset %s), run by Nextflow %s (Di Tommaso et al., 2017). %s%s",
        count == 1 ? "One image was" : "The " + count + " images were",
        target,
        Provenance.version(),
        given.texts(SharedOptions.PRESET).getFirst(),
        nextflowVersion,
        map(preprocess),
        exclusions());
  }

  private String map(PreprocessSettings preprocess) {
    String kind = preprocess.alignment().name().toLowerCase(Locale.ROOT);
    if (!preprocess.deformable()) {
      return preprocess.align()
          ? "Each " + kind + " map was found by mutual information."
          : "The images were resampled through their given affine maps, without a search.";
    }
    String steps = kind.equals("rigid") ? kind : "rigid and affine";
    return (preprocess.align() ? "After " + steps + " alignment by mutual information, a" : "A")
        + " diffeomorphic map was computed as the flow of a stationary velocity field (Mang et al., 2016), "
        + objective()
        + (preprocess.sameSubject()
            ? ". Both images had been resampled once, halfway between their poses"
            : "")
        + ". Each map was checked for a positive Jacobian determinant at every voxel.";
  }

  private String exclusions() {
    return study.common().excluded() != null
            || study.samples().stream().anyMatch(s -> s.file(FileRole.EXCLUDE).isPresent())
        ? " Regions that were marked for exclusion had no weight in the comparison."
        : "";
  }

  private boolean deformable() {
    return PreprocessSettings.of(given).deformable();
  }

  private String objective() {
    SolverSettings solver = SolverSettings.of(given);
    String distance =
        solver.comparison().distance().description().methods()
            + (solver.comparison().matchIntensities() ? " of matched intensities" : "")
            + (solver.comparison().symmetric()
                ? ", symmetrically, with each carried half the way"
                : "");
    String optimiser =
        switch (solver.method().kind()) {
          case LBFGS -> "L-BFGS";
          case GAUSS_NEWTON -> "a Gauss-Newton-Krylov method";
          case NEWTON -> "a Newton-Krylov method";
        };
    return "comparing images by %s, with %s. It was optimised by %s %s, with %d semi-Lagrangian time steps"
        .formatted(
            distance,
            penalties(solver),
            optimiser,
            levels(solver.schedule()),
            solver.discretisation().timeSteps());
  }

  private static String penalties(SolverSettings solver) {
    Regulariser regulariser = solver.regulariser();
    int order = regulariser.order();
    double detBound = solver.schedule().detBound();
    List<String> weights = new ArrayList<>();
    weights.add(
        detBound > 0
            ? "the smallest beta that kept the Jacobian determinant between "
                + plain(detBound)
                + " and its inverse"
            : "beta = " + plain(regulariser.beta()));
    String norm = "an H" + order + " regulariser";
    if (regulariser.detailLength() > 0) {
      norm =
          "a regulariser beta |k|^%d (1 + l^2 |k|^2), which is H%d at large scales and H%d at fine ones"
              .formatted(2 * order, order, order + 1);
      weights.add("l = " + plain(regulariser.detailLength()) + " in a box of volume (2 pi)^3");
    }
    if (regulariser.incompressible()) {
      weights.add("zero divergence");
    } else if (regulariser.divergencePenalty() > 0) {
      weights.add("divergence penalty " + plain(regulariser.divergencePenalty()));
    }
    String barrier =
        regulariser.strainLimit() > 0
            ? ", and a strain barrier where the norm of the velocity's gradient exceeds "
                + plain(regulariser.strainLimit())
            : "";
    return norm + " (" + String.join(", ", weights) + ")" + barrier;
  }

  /** The search for beta runs on the last level alone. */
  private static String levels(Schedule schedule) {
    List<String> spacings =
        schedule.levels().stream().map(level -> plain(level.coarsening())).toList();
    String continuation = schedule.continuation() ? ", by continuation in beta" : "";
    if (spacings.size() == 1 || schedule.detBound() > 0) {
      return "on one grid" + continuation;
    }
    return "from coarse to fine, on grids of %s and %s times the box's spacing%s"
        .formatted(
            String.join(", ", spacings.subList(0, spacings.size() - 1)),
            spacings.getLast(),
            continuation);
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  private String template() {
    int templateRounds = given.get(PipelineOptions.TEMPLATE_ROUNDS);
    if (study.buildsTemplate() && !deformable()) {
      return " The template was built in "
          + (templateRounds + 1)
          + " such rounds of registering all images, averaging them, and removing their mean map.";
    }
    return study.buildsTemplate()
        ? " The template was built in one affine and "
            + templateRounds
            + " deformable "
            + (templateRounds == 1 ? "round" : "rounds")
            + " of registering all images (preset "
            + given.texts(PipelineOptions.TEMPLATE_PRESET).getFirst()
            + "), averaging them, and removing their mean deformation."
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
    return deformable()
        && (varies("group") || study.covariates(given).stream().anyMatch(this::varies));
  }

  private boolean varies(String trait) {
    return study.samples().stream()
            .flatMap(s -> Stream.ofNullable(s.traits().get(trait)))
            .distinct()
            .count()
        > 1;
  }

  private String smoothing() {
    if (StudyOptions.settings(given).smoothingMm().isEmpty()) {
      return "smoothed and ";
    }
    double widthMm = StudyOptions.settings(given).smoothingMm().getAsDouble();
    return widthMm > 0 ? "smoothed (" + plain(widthMm) + " mm FWHM) and " : "";
  }

  private String model() {
    List<String> covariates = study.covariates(given);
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
    String measured =
        study.maxVisits() > 0
            ? " Each subject's least-squares slope of the log-Jacobian determinant over time was "
            : " The log-Jacobian determinant, "
                + (StudyOptions.settings(given).withAffine() ? "with" : "without")
                + " its affine part, was ";
    return measured
        + smoothing()
        + model()
        + ". Family-wise p-values came from the maximum of a moderated t statistic, in which each"
        + " voxel's variance is drawn towards the median of all, over up to "
        + StudyOptions.settings(given).permutations().count()
        + " permutations (Nichols and Holmes, 2002), and from the maximum of its threshold-free cluster enhancement (E = 0.5, H = 2, 6 neighbours; Smith and Nichols, 2009)."
        + (StudyOptions.settings(given).keepFlagged()
            ? ""
            : " Images that quality control flagged were left out.");
  }
}
