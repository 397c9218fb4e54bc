package org.warpline.internal.app.pipeline.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.warpline.internal.app.pipeline.parameters.PipelineParameters;
import org.warpline.internal.app.pipeline.parameters.ResourceOptions;
import org.warpline.internal.app.pipeline.plan.Resources.Executor;
import org.warpline.internal.app.pipeline.plan.Resources.Request;
import org.warpline.internal.app.pipeline.plan.Resources.Stage;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.core.option.OptionValues;

class ResourcesTest {
  private static final Workload BRAINS =
      new Workload(100, 20_000_000, 20_000_000, 1_800_000, 600L << 20, 0);
  private static final Workload HUGE = new Workload(1, 1L << 30, 1L << 30, 1L << 30, 200L << 30, 0);

  private static Resources plan(Workload work, Executor executor, String... options) {
    return new Resources(work, read(options), executor, Resources.USUAL_NODE);
  }

  private static OptionValues read(String... options) {
    Map<String, String> texts = new HashMap<>();
    for (String option : options) {
      texts.put(
          option.replaceFirst("--(.*)=.*", "$1").replace('-', '_'), option.replaceFirst(".*=", ""));
    }
    Findings findings = new Findings();
    OptionValues given = new PipelineParameters(texts).read(Path.of(""), findings);
    findings.refuseIfAny(Path.of("parameters"));
    return given;
  }

  private static Request locally(int cpus, long memoryGb) {
    return new Resources(
            BRAINS,
            OptionValues.NONE,
            Executor.LOCAL,
            new Resources.Machine(cpus, memoryGb << 10, 1))
        .solve(1);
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
    assertThatThrownBy(() -> ResourceOptions.check(read("--ranks=2", "--nodes=3")))
        .hasMessageContaining("each node needs a rank");
    assertThatThrownBy(() -> plan(BRAINS, Executor.SLURM, "--max-memory=8"))
        .hasMessageContaining("such as 64GB");
  }

  @Test
  void oneMachineRunsSamplesSideBySideAsFarAsMemoryAllows() {
    Request roomy = locally(8, 64);
    Request tight = locally(8, 3);
    assertThat(roomy.cpus()).isEqualTo(1);
    assertThat(tight.cpus()).isEqualTo(4);
    assertThat(roomy.minutes()).isZero();
  }
}
