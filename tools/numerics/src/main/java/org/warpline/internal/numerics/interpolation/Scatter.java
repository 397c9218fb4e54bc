package org.warpline.internal.numerics.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.Communicator.Message;
import org.warpline.internal.numerics.Communicator.Pending;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Meter;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.numerics.kernel.CellPoints;
import org.warpline.internal.numerics.kernel.Kernels;

/**
 * The points of a plan that lie in other ranks' pencils. They go to their owners once; after that
 * only values come back.
 */
final class Scatter {
  private static final int FLOATS_PER_POINT = 4;

  private final Interpolator interpolator;
  private final Domain domain;
  private final Communicator ranks;
  private final Meter meter;

  /** For each rank, where its points start among those we ask for; the total comes last. */
  private final int[] askedStarts;

  private final int[] servedStarts;
  private int[] asked = new int[0];
  private CellPoints served = CellPoints.withRoomFor(0);

  Scatter(Interpolator interpolator) {
    this.interpolator = interpolator;
    domain = interpolator.domain();
    ranks = domain.ranks();
    meter = domain.machine().meter(Machine.Work.SCATTER);
    askedStarts = new int[ranks.size() + 1];
    servedStarts = new int[ranks.size() + 1];
  }

  void exchangePoints(
      CellPoints points, boolean[] remoteRows, float[][] displacement, float scale) {
    RemotePoints remote = new RemotePoints(points, displacement, scale);
    int nx = domain.region().nx();
    for (int row = 0; row < remoteRows.length; row++) {
      if (remoteRows[row]) {
        remote.collect(row * nx, nx);
      }
    }
    if (ranks.size() == 1) {
      return;
    }
    meter.timeCommunication(() -> exchangeCounts(remote.countByOwner));
    asked = new int[remote.count];
    float[] outbox = domain.machine().outbox(FLOATS_PER_POINT * remote.count);
    int[] next = askedStarts.clone();
    for (int i = 0; i < remote.count; i++) {
      int point = remote.indices[i];
      int slot = next[remote.owners[i]]++;
      asked[slot] = point;
      outbox[FLOATS_PER_POINT * slot] = points.stencil()[point];
      outbox[FLOATS_PER_POINT * slot + 1] = points.x()[point];
      outbox[FLOATS_PER_POINT * slot + 2] = points.y()[point];
      outbox[FLOATS_PER_POINT * slot + 3] = points.z()[point];
      // The local pass still visits this point; its value is replaced when the owner answers.
      points.setStencil(point, 0);
    }
    int count = servedStarts[ranks.size()];
    float[] inbox = domain.machine().inbox(FLOATS_PER_POINT * count);
    meter.exchange(
        ranks,
        messages(askedStarts, outbox, FLOATS_PER_POINT),
        messages(servedStarts, inbox, FLOATS_PER_POINT));
    served = CellPoints.withRoomFor(count);
    for (int i = 0; i < count; i++) {
      served.stencil()[i] = inbox[FLOATS_PER_POINT * i];
      served.x()[i] = inbox[FLOATS_PER_POINT * i + 1];
      served.y()[i] = inbox[FLOATS_PER_POINT * i + 2];
      served.z()[i] = inbox[FLOATS_PER_POINT * i + 3];
    }
  }

  /** Evaluates others' points. The finish puts their answers over what is in the target by then. */
  Pending startValues(float[] padded, float[] target) {
    int count = servedStarts[ranks.size()];
    float[] outbox = domain.machine().outbox(count);
    float[] inbox = domain.machine().inbox(asked.length);
    interpolator.evaluate(padded, served, 0, count, outbox);
    Pending answers =
        meter.start(
            ranks, messages(servedStarts, outbox, 1), messages(askedStarts, inbox, 1), true);
    return () -> {
      answers.finish();
      for (int i = 0; i < asked.length; i++) {
        target[asked[i]] = inbox[i];
      }
    };
  }

  private void exchangeCounts(int[] countByOwner) {
    int[] countByAsker = ranks.allToAll(countByOwner);
    for (int peer = 0; peer < ranks.size(); peer++) {
      askedStarts[peer + 1] = askedStarts[peer] + countByOwner[peer];
      servedStarts[peer + 1] = servedStarts[peer] + countByAsker[peer];
    }
  }

  private static List<Message> messages(int[] starts, float[] buffer, int floatsPerPoint) {
    List<Message> messages = new ArrayList<>();
    for (int peer = 0; peer + 1 < starts.length; peer++) {
      int count = starts[peer + 1] - starts[peer];
      if (count > 0) {
        messages.add(
            new Message(peer, buffer, floatsPerPoint * starts[peer], floatsPerPoint * count));
      }
    }
    return messages;
  }

  /** Finds the owners of marked points, and gives each its stencil in the owner's array. */
  private final class RemotePoints {
    final int[] countByOwner = new int[ranks.size()];
    int[] indices = new int[1024];
    int[] owners = new int[1024];
    int count;

    private final CellPoints points;
    private final float[][] displacement;
    private final float scale;
    private int lastOwner = ranks.rank();
    private Region ownersRegion = domain.region();
    private CellGrid ownersCells = interpolator.ghosts().cells();

    RemotePoints(CellPoints points, float[][] displacement, float scale) {
      this.points = points;
      this.displacement = displacement;
      this.scale = scale;
    }

    void collect(int row, int length) {
      Region own = domain.region();
      Shape whole = domain.shape();
      int y = row / length % own.ny();
      int z = own.z0() + row / length / own.ny();
      for (int point = row; point < row + length; point++) {
        if (points.stencilAt(point) == Kernels.ELSEWHERE) {
          int x = own.x0() + point - row;
          place(
              point,
              cell(x, 0, point, whole.nx()),
              cell(y, 1, point, whole.ny()),
              cell(z, 2, point, whole.nz()));
        }
      }
    }

    private int cell(int start, int axis, int point, int period) {
      return Math.floorMod(start + (int) Math.floor(displacement[axis][point] * scale), period);
    }

    private void place(int point, int x, int y, int z) {
      Pencils pencils = domain.pencils();
      int owner = pencils.owner(x, z);
      if (owner != lastOwner) {
        lastOwner = owner;
        ownersRegion = pencils.points(owner);
        ownersCells = Ghosts.cellsOf(pencils, owner);
      }
      points.setStencil(
          point, ownersCells.stencilOf(x - ownersRegion.x0(), y, z - ownersRegion.z0()));
      if (owner != ranks.rank()) {
        if (count == indices.length) {
          indices = Arrays.copyOf(indices, 2 * count);
          owners = Arrays.copyOf(owners, 2 * count);
        }
        indices[count] = point;
        owners[count++] = owner;
        countByOwner[owner]++;
      }
    }
  }
}
