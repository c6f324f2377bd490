/** What the bridges have in common. It is no API. */
@NullMarked
package dev.mortise.bridge.internal;

import org.jspecify.annotations.NullMarked;
