/**
 * Problems and reports as plain data. They hold only text, so keeping one keeps no plug-in loaded.
 */
@NullMarked
package dev.mortise.report;

import org.jspecify.annotations.NullMarked;
