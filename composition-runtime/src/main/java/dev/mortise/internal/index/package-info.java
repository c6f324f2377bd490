/** The index: part definitions written down, so that start-up needs no scan. Not API. */
@NullMarked
package dev.mortise.internal.index;

import org.jspecify.annotations.NullMarked;
