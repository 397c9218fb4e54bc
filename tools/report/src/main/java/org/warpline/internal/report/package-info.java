/** Pages and pictures. */
@NullMarked
package org.warpline.internal.report;

import org.jspecify.annotations.NullMarked;
