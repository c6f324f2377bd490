/** Metrics for Micrometer. They need no DI container. */
@NullMarked
package dev.mortise.bridge.metrics;

import org.jspecify.annotations.NullMarked;
