/** What every command shares: errors, exit codes, progress, provenance and safe output. */
@NullMarked
package org.warpline.internal.cli;

import org.jspecify.annotations.NullMarked;
