/** Indents a line once for each colon at its start. */
@NullMarked
package dev.mortise.sample.indentation;

import org.jspecify.annotations.NullMarked;
