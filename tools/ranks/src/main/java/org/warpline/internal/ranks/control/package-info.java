/**
 * How ranks meet and watch each other: every rank has a connection to one coordinator. MPJ Express
 * does neither.
 */
@NullMarked
package org.warpline.internal.ranks.control;

import org.jspecify.annotations.NullMarked;
