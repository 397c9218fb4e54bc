package org.warpline.internal.ranks.control;

/** A rank's number, and the size and the transport of the world that it believes it is in. */
public record RankId(int rank, int size, String transport) {}
