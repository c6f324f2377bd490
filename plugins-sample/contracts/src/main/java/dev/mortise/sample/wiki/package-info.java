/**
 * What the wiki and its plug-ins agree on. Macros mark scopes in the text, augmenters rewrite them,
 * and renderers turn them into HTML. All are called by several threads at once.
 */
@NullMarked
package dev.mortise.sample.wiki;

import org.jspecify.annotations.NullMarked;
