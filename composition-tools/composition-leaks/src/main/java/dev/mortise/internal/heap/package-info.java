/**
 * Reads a heap dump in the HPROF format and finds the chains that hold plug-ins' loaders. The dump
 * and its index are mapped files, so that a dump of any size takes little of the reader's heap.
 */
@NullMarked
package dev.mortise.internal.heap;

import org.jspecify.annotations.NullMarked;
