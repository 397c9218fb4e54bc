package org.warpline.internal.solver.objective;

import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.numerics.field.Field;
/** One moving image, and its distance from the fixed image of the same kind. */
public record Channel(Field moving, Distance distance) {}
