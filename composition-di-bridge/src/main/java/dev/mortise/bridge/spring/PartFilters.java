package dev.mortise.bridge.spring;

import dev.mortise.Handle;
import dev.mortise.bridge.internal.HeldParts;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Runs the filters that parts export. Having no order, it comes after the host's own. */
final class PartFilters implements Filter {
  private final HeldParts<Filter> parts;

  /** Guarded by itself. */
  private final Set<Filter> initialized = Collections.newSetFromMap(new WeakHashMap<>());

  private volatile @Nullable FilterConfig config;

  private PartFilters(HeldParts<Filter> parts) {
    this.parts = parts;
  }

  static void define(FollowedTypes types) {
    types.define("filters", PartFilters.class, new PartFilters(types.partsOf(Filter.class)));
  }

  @Override
  public void init(FilterConfig given) {
    config = given;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain rest)
      throws IOException, ServletException {
    try (Handle<List<Filter>> held = parts.hold()) {
      FilterChain chain = rest;
      for (int i = held.get().size() - 1; i >= 0; i--) {
        Filter filter = ready(held.get().get(i));
        FilterChain next = chain;
        chain = (in, out) -> filter.doFilter(in, out, next);
      }
      chain.doFilter(request, response);
    }
  }

  private Filter ready(Filter filter) throws ServletException {
    synchronized (initialized) {
      if (config != null && !initialized.contains(filter)) {
        filter.init(config);
        initialized.add(filter);
      }
    }
    return filter;
  }
}
