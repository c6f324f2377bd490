/**
 * Discovery: two thin readers, bytecode and reflection, describe classes in one neutral form, and
 * one interpreter turns a description into a part. Not API.
 */
@NullMarked
package dev.mortise.internal.discovery;

import org.jspecify.annotations.NullMarked;
