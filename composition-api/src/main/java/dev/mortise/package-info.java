/** The annotations that declare parts, and the shapes in which a part receives its imports. */
@NullMarked
package dev.mortise;

import org.jspecify.annotations.NullMarked;
