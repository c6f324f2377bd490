/**
 * Text that a user typed, as a value of some type: for configuration files and settings. Not API.
 */
@NullMarked
package dev.mortise.internal.values;

import org.jspecify.annotations.NullMarked;
