/** The bridge to Guice 7. */
@NullMarked
package dev.mortise.bridge.guice;

import org.jspecify.annotations.NullMarked;
