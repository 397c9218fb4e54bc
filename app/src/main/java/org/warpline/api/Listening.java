package org.warpline.api;

import org.warpline.internal.core.Progress;

/** A caller's listener, as the stages want it. */
record Listening(Listener listener) implements Progress {
  static final Listening USUAL = new Listening(new Listener() {});

  @Override
  public void update(double fraction, String activity) {
    listener.progress(fraction, activity);
  }

  @Override
  public void warn(String message) {
    listener.warning(message);
  }
}
