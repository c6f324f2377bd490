/** The state folder: what a catalog remembers from one run of its host to the next. Not API. */
@NullMarked
package dev.mortise.internal.store;

import org.jspecify.annotations.NullMarked;
