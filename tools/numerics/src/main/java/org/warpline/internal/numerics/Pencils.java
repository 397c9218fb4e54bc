package org.warpline.internal.numerics;

import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Split;

/**
 * How a grid is spread over ranks. Each rank has whole lines along y; x is cut among the ranks of a
 * row and z among the ranks of a column. With y whole, the first FFT pass has neighbouring lines in
 * neighbouring SIMD lanes, and a 3D FFT needs one transpose in memory instead of two.
 *
 * @param alongX ranks in a row
 * @param alongZ ranks in a column
 */
public record Pencils(Shape shape, int alongX, int alongZ) {
  /** The squarest grid of ranks; a prime number of them gives slabs. */
  public static Pencils of(Shape shape, int ranks) {
    int alongX = (int) Math.sqrt(ranks);
    while (ranks % alongX != 0) {
      alongX--;
    }
    return new Pencils(shape, alongX, ranks / alongX);
  }

  public int ranks() {
    return alongX * alongZ;
  }

  public int owner(int x, int z) {
    return new Split(shape.nz(), alongZ).partOf(z) * alongX
        + new Split(shape.nx(), alongX).partOf(x);
  }

  /** A rank's points. */
  public Region points(int rank) {
    return region(inRow(shape.nx(), rank), whole(shape.ny()), inColumn(shape.nz(), rank));
  }

  /** Its points when lines along x are whole. */
  public Region linesAlongX(int rank) {
    return region(whole(shape.nx()), inRow(shape.ny(), rank), inColumn(shape.nz(), rank));
  }

  /** Its points when lines along z are whole. */
  public Region linesAlongZ(int rank) {
    return region(inRow(shape.nx(), rank), inColumn(shape.ny(), rank), whole(shape.nz()));
  }

  /** Its values after the FFT along y, indexed (x, ky, 2z + part); part 1 is imaginary. */
  public Region afterY(int rank) {
    return region(inRow(shape.nx(), rank), whole(modesY()), complexPlanes(rank));
  }

  /** Its values before the FFT along x, indexed alike. */
  public Region beforeX(int rank) {
    return region(whole(shape.nx()), inRow(modesY(), rank), complexPlanes(rank));
  }

  /** Its values after the FFT along x, indexed (ky, kx, 2z + part). */
  public Region afterX(int rank) {
    return region(inRow(modesY(), rank), whole(shape.nx()), complexPlanes(rank));
  }

  /** Its Fourier coefficients, indexed (ky, kx, 2kz + part). */
  public Region modes(int rank) {
    return region(inRow(modesY(), rank), inColumn(shape.nx(), rank), whole(2 * shape.nz()));
  }

  /** The extent of {@link #modes} over all ranks. */
  public Shape modeShape() {
    return new Shape(modesY(), shape.nx(), 2 * shape.nz());
  }

  /** The floats of an array that can hold a rank's part in any of these layouts. */
  public long capacity(int rank) {
    Region[] layouts = {
      linesAlongX(rank), linesAlongZ(rank), afterY(rank), beforeX(rank), afterX(rank), modes(rank)
    };
    long largest = 0;
    for (Region layout : layouts) {
      largest = Math.max(largest, (long) layout.nx() * layout.ny() * layout.nz());
    }
    return largest;
  }

  private int modesY() {
    return shape.ny() / 2 + 1;
  }

  private record Range(int start, int size) {}

  private static Range whole(int length) {
    return new Range(0, length);
  }

  private Range inRow(int length, int rank) {
    Split split = new Split(length, alongX);
    return new Range(split.start(rank % alongX), split.size(rank % alongX));
  }

  private Range inColumn(int length, int rank) {
    Split split = new Split(length, alongZ);
    return new Range(split.start(rank / alongX), split.size(rank / alongX));
  }

  private Range complexPlanes(int rank) {
    Range planes = inColumn(shape.nz(), rank);
    return new Range(2 * planes.start, 2 * planes.size);
  }

  private static Region region(Range x, Range y, Range z) {
    return new Region(x.start, y.start, z.start, x.size, y.size, z.size);
  }
}
