/**
 * One plug-in: its private copy, descriptor, class loader and parts, and its unloading. Not API.
 */
@NullMarked
package dev.mortise.internal.loading;

import org.jspecify.annotations.NullMarked;
