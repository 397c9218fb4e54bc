/**
 * How ranks meet and watch each other: every rank is a member, with a line to one coordinator. MPJ
 * Express does neither.
 */
@NullMarked
package org.warpline.internal.ranks.control;

import org.jspecify.annotations.NullMarked;
