package org.warpline.internal.postprocess.cohort.fusion;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.VolumeSink;

/** Counts the votes of a cohort. Memory holds one slab for each thread, whatever its size. */
public final class Fusion {
  private Fusion() {}

  /** Writes the label of most weight at each voxel. Sums follow the order of the files. */
  public static void write(Path out, Grid reference, List<Path> voteFiles, Workers workers) {
    NavigableSet<Long> found = new TreeSet<>();
    voteFiles.forEach(file -> Arrays.stream(Votes.ids(file)).forEach(found::add));
    long[] ids =
        LongStream.concat(
                LongStream.of(0), found.stream().mapToLong(id -> id).filter(id -> id != 0))
            .toArray();
    Map<Long, Integer> indexOfId = new HashMap<>();
    for (long id : ids) {
      indexOfId.put(id, indexOfId.size());
    }
    List<Region> slabs = Votes.slabs(reference.shape());
    try (VolumeSink sink = NiftiWriter.labels(out, reference, ids)) {
      workers.forEach(
          slabs.size(),
          (worker, i) -> sink.write(0, slabs.get(i), winners(slabs.get(i), voteFiles, indexOfId)));
    }
  }

  private static float[] winners(Region slab, List<Path> voteFiles, Map<Long, Integer> indexOfId) {
    float[] winners = new float[slab.voxels()];
    Tally tally = new Tally(winners.length);
    for (Path file : voteFiles) {
      Votes votes = Votes.read(file, slab);
      int[] fusedIndex =
          Arrays.stream(votes.ids())
              .mapToInt(id -> Objects.requireNonNull(indexOfId.get(id)))
              .toArray();
      for (int voxel = 0; voxel < winners.length; voxel++) {
        tally.add(voxel, fusedIndex[votes.index(voxel)], votes.weight(voxel));
      }
    }
    for (int voxel = 0; voxel < winners.length; voxel++) {
      winners[voxel] = tally.winner(voxel);
    }
    return winners;
  }
}
