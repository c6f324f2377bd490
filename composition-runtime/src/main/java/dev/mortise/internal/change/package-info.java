/**
 * How a catalog's change reaches all its containers at once, or none (rule 20). Not API.
 *
 * <p>A catalog never sends differences. It says that something changed, and each container reads
 * its parts again. Only that reading sees the proposed parts. So a catalog that reaches a container
 * by several paths, through filters and aggregates, needs no care, and a user's catalog needs only
 * a list and a {@link Runnable}.
 */
@NullMarked
package dev.mortise.internal.change;

import org.jspecify.annotations.NullMarked;
