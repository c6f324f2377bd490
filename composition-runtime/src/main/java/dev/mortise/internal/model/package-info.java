/** Part definitions: immutable data that names types and members symbolically. Not API. */
@NullMarked
package dev.mortise.internal.model;

import org.jspecify.annotations.NullMarked;
