/** A plug-in's id, version and dependencies. Not API. */
@NullMarked
package dev.mortise.internal.descriptor;

import org.jspecify.annotations.NullMarked;
