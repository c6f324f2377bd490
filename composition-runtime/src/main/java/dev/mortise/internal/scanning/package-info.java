/** Finding a plug-in's parts: in its index, in the cache, or by a scan. Not API. */
@NullMarked
package dev.mortise.internal.scanning;

import org.jspecify.annotations.NullMarked;
