package org.warpline.internal.ranks.mpj;

import java.io.PrintStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads that MPJ Express starts, which inherit their group and are daemons like the first.
 */
final class MpjThreads extends ThreadGroup {
  private final Consumer<Throwable> failures;

  MpjThreads(Consumer<Throwable> failures) {
    super("mpj");
    this.failures = failures;
  }

  @Override
  public void uncaughtException(Thread thread, Throwable thrown) {
    failures.accept(thrown);
  }

  void start(Runnable task) {
    muteStackTraces();
    Thread.ofPlatform().group(this).daemon().name("mpj-start").start(task);
  }

  /** These threads print one for each message that a dead rank does not take. */
  private void muteStackTraces() {
    PrintStream err = System.err;
    System.setErr(
        new PrintStream(err, true, err.charset()) {
          @Override
          public void println(@Nullable Object line) {
            if (!parentOf(Thread.currentThread().getThreadGroup())) {
              super.println(line);
            }
          }
        });
  }
}
