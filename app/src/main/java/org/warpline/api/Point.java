package org.warpline.api;

/**
 * A point in world space, in RAS millimetres.
 *
 * @param x towards the subject's right
 * @param y towards the front
 * @param z towards the top
 */
public record Point(double x, double y, double z) {}
