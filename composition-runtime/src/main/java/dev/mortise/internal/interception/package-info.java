/** Putting exports inside their interceptors and decorators. Not API. */
@NullMarked
package dev.mortise.internal.interception;

import org.jspecify.annotations.NullMarked;
