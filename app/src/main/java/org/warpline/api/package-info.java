/**
 * Registers 3D images and applies the results, from Java. Start at {@link
 * org.warpline.api.Registration} and {@link org.warpline.api.Mapping}. All other packages of
 * Warpline are internal and may change in any release.
 */
@NullMarked
package org.warpline.api;

import org.jspecify.annotations.NullMarked;
