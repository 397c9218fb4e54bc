package org.warpline.internal.ranks;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.RankOptions.TransportChoice;
import org.warpline.internal.ranks.mpi.MpiFamily;
import org.warpline.internal.ranks.mpi.MpiLibrary;
import org.warpline.internal.ranks.mpj.MpjTransport;
import org.warpline.internal.ranks.transport.Transport;

/** What has started the ranks, which decides the family of MPI library that can join them. */
enum Starter {
  OWN("--ranks or " + Placement.RANK, null),
  SRUN("srun", null),
  SRUN_PMI("srun --mpi=pmi2", MpiFamily.MPICH),
  SRUN_PMIX("srun --mpi=pmix", MpiFamily.OPEN_MPI),
  HYDRA("MPICH's mpiexec", MpiFamily.MPICH),
  OPEN_MPI("Open MPI's mpiexec", MpiFamily.OPEN_MPI);

  private final String title;
  private final @Nullable MpiFamily family;

  Starter(String title, @Nullable MpiFamily family) {
    this.title = title;
    this.family = family;
  }

  String title() {
    return title;
  }

  Transport transport(TransportChoice choice) {
    if (choice == TransportChoice.MPJ || (family == null && choice == TransportChoice.AUTO)) {
      return new MpjTransport(MpjJar.require());
    }
    if (family == null) {
      throw Failure.badCall(
          "--transport mpi needs ranks that mpiexec or srun --mpi=pmi2|pmix has started, and these are from "
              + (this == SRUN ? "srun without --mpi" : title));
    }
    Optional<MpiLibrary> library = MpiLibrary.named().or(() -> MpiLibrary.find(family));
    if (library.isPresent()) {
      return library.get();
    }
    // A site can make --mpi the default of every srun, so it need not be the user's wish.
    if (choice == TransportChoice.AUTO
        && (this == SRUN_PMI || this == SRUN_PMIX)
        && MpjJar.find().isPresent()) {
      return transport(TransportChoice.MPJ);
    }
    throw Failure.badCall(
        title
            + " needs a library of "
            + family.title()
            + ", and no "
            + String.join(" or ", family.fileNames())
            + " was found. Load its module, set "
            + MpiLibrary.VARIABLE
            + ", or use --transport mpj.");
  }
}
