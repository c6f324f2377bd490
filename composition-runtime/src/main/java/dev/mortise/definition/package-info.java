/** Read-only views of what a part declares. Reading them loads no class and runs no part code. */
@NullMarked
package dev.mortise.definition;

import org.jspecify.annotations.NullMarked;
