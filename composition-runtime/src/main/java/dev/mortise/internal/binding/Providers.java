package dev.mortise.internal.binding;

import dev.mortise.catalog.ExportProvider;
import java.util.List;

/**
 * A container's providers, in the order in which they are asked.
 *
 * @param preferred how many of them, at the front, are asked before the batch and the catalogs
 */
public record Providers(List<ExportProvider> all, int preferred) {}
