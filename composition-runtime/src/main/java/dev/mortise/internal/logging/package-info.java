/** The log, and the secrets that are kept out of it. Not API. */
@NullMarked
package dev.mortise.internal.logging;

import org.jspecify.annotations.NullMarked;
