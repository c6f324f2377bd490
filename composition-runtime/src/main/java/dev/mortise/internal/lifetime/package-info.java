/** Owning, holding and closing instances. Not API. */
@NullMarked
package dev.mortise.internal.lifetime;

import org.jspecify.annotations.NullMarked;
