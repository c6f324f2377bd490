/** The container: it builds, wires, recomposes and closes the parts of its catalogs. */
@NullMarked
package dev.mortise.container;

import org.jspecify.annotations.NullMarked;
