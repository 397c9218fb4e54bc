package org.warpline.api;

/**
 * Hears how a call is getting on. Its methods may be called from any thread. The usual listener
 * ignores progress and logs warnings to the {@link System.Logger} {@code org.warpline}.
 */
public interface Listener {
  /**
   * Receives progress.
   *
   * @param fraction how much of the work is done, from 0 to 1
   * @param activity what is under way, in a few words for people
   */
  default void progress(double fraction, String activity) {}

  /**
   * Receives a warning, such as one about an odd header.
   *
   * @param message a line that names the file and what was done about it
   */
  default void warning(String message) {
    System.getLogger("org.warpline").log(System.Logger.Level.WARNING, message);
  }
}
