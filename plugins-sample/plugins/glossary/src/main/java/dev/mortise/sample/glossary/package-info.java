/** Explains terms with the help of a remote service. */
@NullMarked
package dev.mortise.sample.glossary;

import org.jspecify.annotations.NullMarked;
