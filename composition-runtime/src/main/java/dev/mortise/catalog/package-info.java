/** Sources of parts: catalogs, which list theirs, and providers, which answer on demand. */
@NullMarked
package dev.mortise.catalog;

import org.jspecify.annotations.NullMarked;
