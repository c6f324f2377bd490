/** Builds real plug-in jars in tests, installs them, and asserts that they compose and unload. */
@NullMarked
package dev.mortise.testkit;

import org.jspecify.annotations.NullMarked;
