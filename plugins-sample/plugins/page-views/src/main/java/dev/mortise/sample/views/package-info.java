/** Counts renderings in a database of its own. */
@NullMarked
package dev.mortise.sample.views;

import org.jspecify.annotations.NullMarked;
