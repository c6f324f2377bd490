/**
 * JMH benchmarks of the hot paths. Each checks its contenders' results when it is set up and torn
 * down.
 */
@NullMarked
package dev.mortise.benchmarks.warm;

import org.jspecify.annotations.NullMarked;
