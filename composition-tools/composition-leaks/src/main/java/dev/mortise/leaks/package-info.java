/** Names what keeps a plug-in loaded after it has left. */
@NullMarked
package dev.mortise.leaks;

import org.jspecify.annotations.NullMarked;
