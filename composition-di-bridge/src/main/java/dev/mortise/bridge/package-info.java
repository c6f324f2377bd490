/** What the bridges share, and what a bridge to a further DI container is built from. */
@NullMarked
package dev.mortise.bridge;

import org.jspecify.annotations.NullMarked;
