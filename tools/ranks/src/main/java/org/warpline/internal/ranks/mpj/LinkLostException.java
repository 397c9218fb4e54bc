package org.warpline.internal.ranks.mpj;

import org.warpline.internal.core.Failure;

/** MPJ Express could not send, as happens on all ranks once any one has died. */
public final class LinkLostException extends RuntimeException {
  private static final long serialVersionUID = 1;

  LinkLostException(int peer, Throwable cause) {
    super(new Failure(Failure.FAULT, "lost the connection to rank " + peer, cause));
  }
}
