package org.warpline.internal.postprocess.cohort.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Affine;

class MeanAffineTest {
  private static final double[] ORIGIN = {0, 0, 0};

  private static Affine turn(double degrees) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return new Affine(cos, -sin, 0, 0, sin, cos, 0, 0, 0, 0, 1, 0);
  }

  @Test
  void turnsMeetHalfwayWithoutShrinking() {
    assertThat(MeanAffine.of(List.of(turn(-40), turn(120)), ORIGIN).toArray())
        .containsExactly(turn(40).toArray(), within(1e-9));
  }

  @Test
  void sizesMeetAtTheirGeometricMean() {
    List<Affine> maps = List.of(Affine.scaling(1, 4, 0.5), Affine.scaling(9, 1, 2));
    assertThat(MeanAffine.of(maps, ORIGIN).toArray())
        .containsExactly(Affine.scaling(3, 2, 1).toArray(), within(1e-9));
  }

  @Test
  void theCentreGoesToTheMeanOfItsImages() {
    List<Affine> maps = List.of(turn(90), Affine.translation(80, 0, 6));
    assertThat(MeanAffine.of(maps, new double[] {10, 0, 0}).apply(10, 0, 0))
        .containsExactly(new double[] {45, 5, 3}, within(1e-9));
  }

  @Test
  void refusesMapsWithoutALogarithm() {
    assertThat(MeanAffine.accepts(turn(150))).isTrue();
    assertThat(MeanAffine.accepts(turn(179))).isFalse();
    assertThat(MeanAffine.accepts(Affine.scaling(-1, 1, 1))).isFalse();
  }
}
