/** What the tests of all modules share: outside tools, data sets and processes. */
@NullMarked
package org.warpline.internal.testing;

import org.jspecify.annotations.NullMarked;
