/**
 * Programs that each run in a fresh JVM, and print their result for checking. They use no lambdas,
 * whose first use is costly.
 */
@NullMarked
package dev.mortise.benchmarks.cold;

import org.jspecify.annotations.NullMarked;
