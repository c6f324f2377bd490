/** The wiki. Start reading at {@link dev.mortise.sample.host.Main}. */
@NullMarked
package dev.mortise.sample.host;

import org.jspecify.annotations.NullMarked;
