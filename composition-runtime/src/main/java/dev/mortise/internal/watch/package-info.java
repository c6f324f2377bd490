/** Noticing that files have changed. Not API. */
@NullMarked
package dev.mortise.internal.watch;

import org.jspecify.annotations.NullMarked;
