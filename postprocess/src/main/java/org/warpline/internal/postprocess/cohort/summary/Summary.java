package org.warpline.internal.postprocess.cohort.summary;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Region;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.postprocess.cohort.course.Course;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.postprocess.cohort.field.AnalysisGrid;
import org.warpline.internal.postprocess.cohort.field.CellField;
import org.warpline.internal.postprocess.cohort.quality.Measure;

/**
 * A summary folder. Only the measures are held; the rest is read when it is needed.
 *
 * @param reference the {@link #fingerprint} of the image that the sample was registered to
 * @param hasReport whether the sample's result folder has a report, which --write can leave out
 * @param linear whether its map has no deformable part
 * @param doubts the reasons of a doubtful verdict
 * @param visits null unless the sample is the average of a subject
 */
public record Summary(
    Path folder,
    String reference,
    Map<Measure, Double> measures,
    boolean hasReport,
    boolean linear,
    List<String> doubts,
    @Nullable Visits visits) {
  static final String LOG_JACOBIAN = "log_jacobian.arrow";
  static final String THUMBNAIL = "thumbnail.png";
  static final String VOTES = "votes.zip";
  static final String INDEX = "summary.json";

  /** The files of a summary; the last marks it as whole. */
  public static final List<String> FILE_NAMES =
      List.of(LOG_JACOBIAN, THUMBNAIL, VOTES, Course.FILE_NAME, Course.RATES, INDEX);

  private static final int FORMAT = 1;

  /** The content of summary.json. */
  private record Index(
      int format,
      String reference,
      boolean hasReport,
      boolean linear,
      List<String> verdictReasons,
      @Json.Inline Map<Measure, Double> measures,
      Map<Long, Double> volumesMm3) {}

  public static Summary read(Path folder) {
    JsonObject index = JsonObject.read(folder.resolve(INDEX));
    if (index.number("format") != FORMAT) {
      throw Failure.badFile(folder, "is not a summary of this version of Warpline. Make it again.");
    }
    Map<Measure, Double> measures = new EnumMap<>(Measure.class);
    for (Measure measure : Measure.values()) {
      measures.put(measure, index.number(measure.key()));
    }
    return new Summary(
        folder,
        index.text("reference"),
        measures,
        index.get(Boolean.class, "has_report"),
        index.has("linear") && index.get(Boolean.class, "linear"),
        index.has("verdict_reasons") ? index.list(String.class, "verdict_reasons") : List.of(),
        Files.exists(folder.resolve(Course.FILE_NAME))
            ? Json.read(folder.resolve(Course.FILE_NAME), Visits.class)
            : null);
  }

  /** Tells references apart by their voxels, whatever their files are called. */
  public static String fingerprint(CellField image) {
    MessageDigest digest = Provenance.newDigest();
    digest.update(image.analysis().fine().toString().getBytes(StandardCharsets.UTF_8));
    ByteBuffer bytes = ByteBuffer.allocate(image.values().length * Float.BYTES);
    bytes.asFloatBuffer().put(image.values());
    return HexFormat.of().formatHex(digest.digest(bytes.array()));
  }

  public double get(Measure measure) {
    return measures.getOrDefault(measure, Double.NaN);
  }

  public Path thumbnail() {
    return folder.resolve(THUMBNAIL);
  }

  /** The file of votes, if the sample has labels of its own. */
  public Optional<Path> votes() {
    return Optional.of(folder.resolve(VOTES)).filter(Files::exists);
  }

  /** The logarithm of the local volume ratio, without the affine part. */
  public CellField logJacobian(AnalysisGrid analysis) {
    return field(folder.resolve(LOG_JACOBIAN), analysis);
  }

  /** The slope of the log-Jacobian over the years, of a subject that has a rate. */
  public CellField logRates(AnalysisGrid analysis) {
    return field(folder.resolve(Course.RATES), analysis);
  }

  /** Of a sample that has {@link #visits}. */
  public Course course() {
    return Json.read(folder.resolve(Course.FILE_NAME), Course.class);
  }

  private static CellField field(Path file, AnalysisGrid analysis) {
    try (VolumeSource source = ArrowVolume.open(file)) {
      if (!source.grid().matches(analysis.grid())) {
        throw Failure.badFile(file, "was made for another reference.");
      }
      float[] values = new float[analysis.cells()];
      source.read(0, Region.whole(analysis.shape()), values);
      return new CellField(analysis, values);
    }
  }

  /** The size in the sample of each region of the atlas; empty if there was none. */
  public SortedMap<Long, Double> volumesMm3() {
    JsonObject byLabel = JsonObject.read(folder.resolve(INDEX)).object("volumes_mm3");
    SortedMap<Long, Double> volumes = new TreeMap<>();
    byLabel.keys().forEach(label -> volumes.put(Long.valueOf(label), byLabel.number(label)));
    return volumes;
  }

  /** Writes the index, after the other files. */
  void write(Map<Long, Double> volumesMm3) {
    Json.write(
        folder.resolve(INDEX),
        new Index(
            FORMAT, reference, hasReport, linear, doubts, new EnumMap<>(measures), volumesMm3));
  }
}
