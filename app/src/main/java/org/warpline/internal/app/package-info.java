/** The warpline command: its entry point and the list of its subcommands. */
@NullMarked
package org.warpline.internal.app;

import org.jspecify.annotations.NullMarked;
