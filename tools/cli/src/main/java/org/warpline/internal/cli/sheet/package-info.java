/** Tables as spreadsheets save them: any usual encoding, separator and decimal mark. */
@NullMarked
package org.warpline.internal.cli.sheet;

import org.jspecify.annotations.NullMarked;
