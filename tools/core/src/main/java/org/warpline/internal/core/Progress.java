package org.warpline.internal.core;

/** Where a run says how far it is. */
public interface Progress {
  Progress SILENT =
      new Progress() {
        @Override
        public void update(double fraction, String activity) {}

        @Override
        public void warn(String message) {}
      };

  /** Reports the fraction of the work that is done, from 0 to 1, and what is under way. */
  void update(double fraction, String activity);

  void warn(String message);

  /** The view of a step that takes this run from one fraction to another. */
  default Progress part(double from, double to) {
    Progress whole = this;
    return new Progress() {
      @Override
      public void update(double fraction, String activity) {
        whole.update(from + fraction * (to - from), activity);
      }

      @Override
      public void warn(String message) {
        whole.warn(message);
      }
    };
  }
}
