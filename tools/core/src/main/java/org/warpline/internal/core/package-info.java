/** What every other package builds on: geometry, threads, errors and progress. */
@NullMarked
package org.warpline.internal.core;

import org.jspecify.annotations.NullMarked;
