/** Answering from one state of a container. Not API. */
@NullMarked
package dev.mortise.internal.query;

import org.jspecify.annotations.NullMarked;
