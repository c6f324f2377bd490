/** Letting go of the loader of a plug-in that has left. Not API. */
@NullMarked
package dev.mortise.internal.unloading;

import org.jspecify.annotations.NullMarked;
