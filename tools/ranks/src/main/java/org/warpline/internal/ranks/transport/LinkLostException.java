package org.warpline.internal.ranks.transport;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;

/** The transport could not send, as happens on all ranks once any one has died. */
public final class LinkLostException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public LinkLostException(String message, @Nullable Throwable cause) {
    super(new Failure(Failure.FAULT, message, cause));
  }
}
