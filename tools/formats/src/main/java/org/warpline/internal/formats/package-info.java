/** What all readers and writers of files share. */
@NullMarked
package org.warpline.internal.formats;

import org.jspecify.annotations.NullMarked;
