package org.warpline.internal.postprocess.cohort.summary;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Region;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.postprocess.cohort.field.AnalysisGrid;
import org.warpline.internal.postprocess.cohort.field.CellField;
import org.warpline.internal.postprocess.cohort.quality.Measure;

/**
 * A summary folder. Only the measures are held; the rest is read when it is needed.
 *
 * @param reference the {@link #fingerprint} of the image that the sample was registered to
 * @param hasReport whether the sample's result folder has a report, which --write can leave out
 */
public record Summary(
    Path folder, String reference, Map<Measure, Double> measures, boolean hasReport) {
  static final String LOG_JACOBIAN = "log_jacobian.arrow";
  static final String THUMBNAIL = "thumbnail.png";
  static final String VOTES = "votes.zip";
  static final String INDEX = "summary.json";

  /** The files of a summary; the last marks it as whole. */
  public static final List<String> FILE_NAMES = List.of(LOG_JACOBIAN, THUMBNAIL, VOTES, INDEX);

  private static final int FORMAT = 1;

  /** The size in the sample of one region of the atlas. */
  public record RegionVolume(long label, double volumeMm3) {}

  public static Summary read(Path folder) {
    Map<String, Object> index = Json.read(folder.resolve(INDEX));
    if (Json.number(index, "format") != FORMAT) {
      throw Failure.badFile(folder, "is not a summary of this version of Warpline. Make it again.");
    }
    Map<Measure, Double> measures = new EnumMap<>(Measure.class);
    for (Measure measure : Measure.values()) {
      measures.put(measure, Json.number(index, measure.key()));
    }
    boolean hasReport = Boolean.TRUE.equals(index.get("has_report"));
    return new Summary(folder, String.valueOf(index.get("reference")), measures, hasReport);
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
    Path file = folder.resolve(LOG_JACOBIAN);
    try (VolumeSource source = ArrowVolume.open(file)) {
      if (!source.grid().matches(analysis.grid())) {
        throw Failure.badFile(file, "was made for another reference.");
      }
      float[] values = new float[analysis.cells()];
      source.read(0, Region.whole(analysis.shape()), values);
      return new CellField(analysis, values);
    }
  }

  /** Empty if there was no atlas. */
  public List<RegionVolume> volumes() {
    List<RegionVolume> volumes = new ArrayList<>();
    Map<String, Object> byLabel = Json.object(Json.read(folder.resolve(INDEX)), "volumes_mm3");
    for (String label : byLabel.keySet()) {
      volumes.add(new RegionVolume(Long.parseLong(label), Json.number(byLabel, label)));
    }
    return volumes;
  }

  /** Writes the index, after the other files. */
  void write(List<RegionVolume> volumes) {
    Map<String, Object> index = new LinkedHashMap<>();
    index.put("format", FORMAT);
    index.put("reference", reference);
    index.put("has_report", hasReport);
    for (Measure measure : Measure.values()) {
      index.put(measure.key(), get(measure));
    }
    Map<Long, Double> byLabel = new LinkedHashMap<>();
    volumes.forEach(region -> byLabel.put(region.label, region.volumeMm3));
    index.put("volumes_mm3", byLabel);
    Json.write(folder.resolve(INDEX), index);
  }
}
