/** Taking a container from one state to the next, from its first to its last. Not API. */
@NullMarked
package dev.mortise.internal.recomposition;

import org.jspecify.annotations.NullMarked;
