package org.warpline.internal.solver.objective;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.distance.Distance;

/** One moving image, and its distance from the fixed image of the same kind. */
public record Channel(Field moving, Distance distance) {}
