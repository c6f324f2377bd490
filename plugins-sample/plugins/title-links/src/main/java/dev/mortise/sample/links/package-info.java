/** Links to pages by their title. */
@NullMarked
package dev.mortise.sample.links;

import org.jspecify.annotations.NullMarked;
