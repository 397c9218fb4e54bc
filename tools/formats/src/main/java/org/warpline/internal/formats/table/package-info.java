/** Tables as users save them, and as Warpline writes them. */
@NullMarked
package org.warpline.internal.formats.table;

import org.jspecify.annotations.NullMarked;
