/** Building an instance once, with all that it imports. Not API. */
@NullMarked
package dev.mortise.internal.activation;

import org.jspecify.annotations.NullMarked;
