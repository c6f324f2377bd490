/**
 * A plug-in's settings: reading their files, and turning them into a record or interface. Not API.
 */
@NullMarked
package dev.mortise.internal.settings;

import org.jspecify.annotations.NullMarked;
