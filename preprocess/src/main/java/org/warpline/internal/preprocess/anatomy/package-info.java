/** Where an image shows anatomy, and which of it the other image shows too. */
@NullMarked
package org.warpline.internal.preprocess.anatomy;

import org.jspecify.annotations.NullMarked;
