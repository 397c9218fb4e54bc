package org.warpline.internal.ranks.mpi;

import java.util.List;

/** The two binary interfaces of MPI libraries. A launcher can start only its own family. */
public enum MpiFamily {
  /** Also Intel MPI, MVAPICH and Cray's. */
  MPICH("MPICH's family", List.of("libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12")),
  OPEN_MPI("Open MPI", List.of("libmpi.so.40"));

  private final String title;

  @SuppressWarnings("ImmutableEnumChecker") // from List.of
  private final List<String> fileNames;

  MpiFamily(String title, List<String> fileNames) {
    this.title = title;
    this.fileNames = fileNames;
  }

  public String title() {
    return title;
  }

  public List<String> fileNames() {
    return fileNames;
  }
}
