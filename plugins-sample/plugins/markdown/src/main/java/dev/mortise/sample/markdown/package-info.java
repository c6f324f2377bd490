/** Blocks of Markdown, read by the commonmark library. */
@NullMarked
package dev.mortise.sample.markdown;

import org.jspecify.annotations.NullMarked;
