/**
 * Reads a heap dump in the HPROF format and finds the chains that hold plug-ins' loaders. The dump
 * and its index are mapped files, so that a dump of any size takes little of the reader's heap.
 * Shark, the library for this, keeps its search on the heap: for a dump of 1 GiB, 1 GiB is not
 * enough.
 */
@NullMarked
package dev.mortise.internal.heap;

import org.jspecify.annotations.NullMarked;
