/** What operators see of a host, and can do to it. */
@NullMarked
package dev.mortise.management;

import org.jspecify.annotations.NullMarked;
