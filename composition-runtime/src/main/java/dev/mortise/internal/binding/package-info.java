/**
 * Binding: a pure function from part definitions to bindings and rejections (rules 1 to 12). It
 * loads no part class and runs no part code. Not API.
 */
@NullMarked
package dev.mortise.internal.binding;

import org.jspecify.annotations.NullMarked;
