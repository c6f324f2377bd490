/** What each part uses: its imports, and the interceptors and decorators around them. Not API. */
@NullMarked
package dev.mortise.internal.graph;

import org.jspecify.annotations.NullMarked;
