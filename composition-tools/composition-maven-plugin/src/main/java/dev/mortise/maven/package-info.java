/** The goals {@code check}, {@code index} and {@code package}. Not API. */
@NullMarked
package dev.mortise.maven;

import org.jspecify.annotations.NullMarked;
