/** A plug-in's class loader, and what it shares with the host. Not API. */
@NullMarked
package dev.mortise.internal.classloading;

import org.jspecify.annotations.NullMarked;
