/** The bridge to Spring Framework 6.2 and 7. */
@NullMarked
package dev.mortise.bridge.spring;

import org.jspecify.annotations.NullMarked;
