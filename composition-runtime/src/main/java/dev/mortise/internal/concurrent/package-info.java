/** Threads, the one way of waiting for another, and publication by one write. Not API. */
@NullMarked
package dev.mortise.internal.concurrent;

import org.jspecify.annotations.NullMarked;
