/** A plug-in's private copy: its jars, its limits, and the trust that admits it. Not API. */
@NullMarked
package dev.mortise.internal.archive;

import org.jspecify.annotations.NullMarked;
