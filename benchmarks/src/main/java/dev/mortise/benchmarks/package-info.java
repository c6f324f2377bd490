/** Generates the work, runs each contender on it, and prints the comparison. */
@NullMarked
package dev.mortise.benchmarks;

import org.jspecify.annotations.NullMarked;
