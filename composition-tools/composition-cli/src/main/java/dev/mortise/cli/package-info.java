/** The command line. It reads and binds definitions, and never builds a part. Not API. */
@NullMarked
package dev.mortise.cli;

import org.jspecify.annotations.NullMarked;
