package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.warpline.internal.app.pipeline.Resources.Executor;
import org.warpline.internal.app.pipeline.Resources.Request;
import org.warpline.internal.app.pipeline.Resources.Stage;
import picocli.CommandLine;

class ResourcesTest {
  private static final Workload BRAINS =
      new Workload(100, 20_000_000, 20_000_000, 1_800_000, 600L << 20);
  private static final Workload HUGE = new Workload(1, 1L << 30, 1L << 30, 1L << 30, 200L << 30);

  private static Resources plan(Workload work, Executor executor, String... options) {
    return new Resources(
        work, CommandLine.populateCommand(new ResourceOptions(), options), executor);
  }

  @Test
  void ranksMemoryAndTimeFollowTheImages() {
    Request brain = plan(BRAINS, Executor.SLURM).solve(1);
    Request huge = plan(HUGE, Executor.SLURM).solve(1);
    assertThat(brain.ranks()).isEqualTo(1);
    assertThat(brain.memoryMb()).isBetween(900L, 2000L);
    assertThat(huge.nodes()).isGreaterThan(3);
    assertThat(huge.memoryMb()).isLessThanOrEqualTo(64 * 1024);
    assertThat(huge.memoryMb() * huge.nodes() << 20).isGreaterThan(HUGE.solveBytes());
    assertThat(huge.cpus() * Math.ceilDiv(huge.ranks(), huge.nodes())).isLessThanOrEqualTo(16);
    assertThat(huge.minutes()).isGreaterThan(brain.minutes());
  }

  @Test
  void aRetryAsksForMoreUpToTheLimitsAndThenForMoreNodes() {
    Resources resources = plan(BRAINS, Executor.SLURM, "--max-memory=3.GB", "--max-time=1h 10m");
    assertThat(resources.solve(2).memoryMb()).isEqualTo(2 * resources.solve(1).memoryMb());
    assertThat(resources.solve(2).minutes()).isEqualTo(2 * resources.solve(1).minutes());
    assertThat(resources.of(Stage.POSTPROCESS, 4).memoryMb()).isEqualTo(3072);
    assertThat(resources.of(Stage.POSTPROCESS, 4).minutes()).isEqualTo(70);
    assertThat(resources.solve(3).nodes()).isGreaterThan(1);
  }

  @Test
  void whatTheUserSetsHolds() {
    String[] options = {
      "--ranks=5", "--nodes=2", "--threads=3", "--solve-memory=1.5 GB", "--solve-time=90m"
    };
    assertThat(plan(BRAINS, Executor.SLURM, options).solve(1))
        .isEqualTo(new Request(3, 3 * 1536, 90, 5, 2));
    assertThat(plan(BRAINS, Executor.SLURM, "--nodes=3").solve(1).ranks()).isEqualTo(3);
    assertThatThrownBy(plan(BRAINS, Executor.SLURM, "--ranks=2", "--nodes=3").options()::check)
        .hasMessageContaining("each node needs a rank");
    assertThatThrownBy(() -> plan(BRAINS, Executor.SLURM, "--max-memory=8"))
        .hasMessageContaining("such as 64GB");
  }

  @Test
  void oneMachineRunsSamplesSideBySideAsFarAsMemoryAllows() {
    Request roomy = plan(BRAINS, Executor.LOCAL, "--head-cpus=8", "--head-memory=64GB").solve(1);
    Request tight = plan(BRAINS, Executor.LOCAL, "--head-cpus=8", "--head-memory=3GB").solve(1);
    assertThat(roomy.cpus()).isEqualTo(1);
    assertThat(tight.cpus()).isEqualTo(4);
    assertThat(roomy.minutes()).isZero();
  }
}
