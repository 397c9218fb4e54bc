package org.warpline.internal.numerics.field;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.ExactSum;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.kernel.Kernels;

/** This rank's pencil of a periodic grid, and the pool of arrays that its fields live in. */
public final class Domain {
  /** Work on the points {@code from} up to {@code to} of the pencil. */
  @FunctionalInterface
  public interface RangeTask {
    void run(int from, int to);
  }

  /** Work on one x row of the pencil, which starts at point {@code row}. */
  @FunctionalInterface
  public interface RowTask {
    void run(int y, int z, int row);
  }

  /** Adds the terms of one x row, which starts at point {@code row}, to its column sums. */
  @FunctionalInterface
  public interface RowTerms {
    void add(int row, double[] sums);
  }

  private static final int RANGE = 8192;

  private final Machine machine;
  private final Pencils pencils;
  private final Region region;
  private final int capacity;
  private final Deque<float[]> idle = new ArrayDeque<>();
  private int arrays;

  public Domain(Shape shape, Machine machine) {
    this.machine = machine;
    pencils = Pencils.of(shape, machine.ranks().size());
    region = pencils.points(machine.ranks().rank());
    capacity = Math.toIntExact(pencils.capacity(machine.ranks().rank()) + Kernels.SLACK);
  }

  public Machine machine() {
    return machine;
  }

  public Communicator ranks() {
    return machine.ranks();
  }

  public Workers workers() {
    return machine.workers();
  }

  public Pencils pencils() {
    return pencils;
  }

  public Shape shape() {
    return pencils.shape();
  }

  public Region region() {
    return region;
  }

  /** An array with arbitrary contents, large enough for any layout of the pencil. */
  public float[] borrow() {
    float[] array = idle.poll();
    if (array != null) {
      return array;
    }
    arrays++;
    return new float[capacity];
  }

  public void giveBack(float[] array) {
    idle.push(array);
  }

  /** The most arrays that were in use at once. */
  public int peakArrays() {
    return arrays;
  }

  public void forEachRow(RowTask task) {
    workers()
        .forEach(
            region.nz(),
            (_, z) -> {
              for (int y = 0; y < region.ny(); y++) {
                task.run(y, z, (z * region.ny() + y) * region.nx());
              }
            });
  }

  public void forEachRange(RangeTask task) {
    forEachRange(region.voxels(), task);
  }

  public void forEachRange(int length, RangeTask task) {
    workers()
        .forEach(
            Math.ceilDiv(length, RANGE),
            (_, item) ->
                task.run(item * RANGE, item * RANGE + Math.min(RANGE, length - item * RANGE)));
  }

  /**
   * The mean of a term over the whole grid. Lines along y, which no partition cuts, are summed in
   * order and in double precision; their sums are added exactly.
   */
  public double mean(RowTerms terms) {
    double[][] columns = new double[workers().threads()][region.nx()];
    return total(
            region.nz(),
            (worker, z, total) -> {
              double[] sums = columns[worker];
              Arrays.fill(sums, 0);
              for (int y = 0; y < region.ny(); y++) {
                terms.add((z * region.ny() + y) * region.nx(), sums);
              }
              for (double sum : sums) {
                total.add(sum);
              }
            })
        / (double) shape().voxels();
  }

  /** Adds one item's terms to a sum. */
  @FunctionalInterface
  public interface ItemTerms {
    void add(int worker, int item, ExactSum total);
  }

  /** The exact sum of all items' terms on all ranks. */
  public double total(int items, ItemTerms terms) {
    ExactSum[] sums = new ExactSum[workers().threads()];
    Arrays.setAll(sums, _ -> new ExactSum());
    workers().forEach(items, (worker, item) -> terms.add(worker, item, sums[worker]));
    for (int worker = 1; worker < sums.length; worker++) {
      sums[0].add(sums[worker]);
    }
    return sums[0].over(ranks());
  }
}
