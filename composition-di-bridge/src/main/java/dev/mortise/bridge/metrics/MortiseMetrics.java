package dev.mortise.bridge.metrics;

import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginEvent;
import dev.mortise.plugin.PluginState;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Measures a container and its plug-in folders. Spring Boot binds one by itself. Safe for use by
 * several threads.
 *
 * <pre>{@code
 * MortiseMetrics.of(container, plugins).bindTo(registry);
 * }</pre>
 */
public final class MortiseMetrics implements MeterBinder, AutoCloseable {
  private final CompositionContainer container;
  private final List<DirectoryCatalog> folders;
  private final List<AutoCloseable> bound = new CopyOnWriteArrayList<>();

  private MortiseMetrics(CompositionContainer container, List<DirectoryCatalog> folders) {
    this.container = container;
    this.folders = folders;
  }

  /** Returns a binder, which counts changes from the time that it is bound. */
  public static MortiseMetrics of(CompositionContainer container, DirectoryCatalog... folders) {
    return new MortiseMetrics(Objects.requireNonNull(container, "container"), List.of(folders));
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    List<Meter> meters = new ArrayList<>();
    for (PluginState state : PluginState.values()) {
      meters.add(
          Gauge.builder("mortise.plugins", () -> count(state))
              .tag("state", state.name().toLowerCase(Locale.ROOT))
              .description("Plug-in files")
              .register(registry));
    }
    meters.add(
        Gauge.builder("mortise.parts.draining", () -> container.drainingParts().size())
            .description("Parts that are out of service, and still have calls running")
            .register(registry));
    meters.add(
        Gauge.builder(
                "mortise.loaders.uncollected",
                () -> folders.stream().mapToInt(DirectoryCatalog::uncollectedLoaders).sum())
            .description("Class loaders of plug-ins that have left")
            .register(registry));
    Map<String, Timer> swaps = new HashMap<>();
    for (String outcome : List.of("started", "replaced", "stopped", "refused", "failed")) {
      swaps.put(
          outcome,
          Timer.builder("mortise.swaps")
              .tag("outcome", outcome)
              .description("Changes of a plug-in")
              .register(registry));
    }
    meters.addAll(swaps.values());
    for (DirectoryCatalog folder : folders) {
      bound.add(
          folder.onPluginEvent(
              event ->
                  Optional.ofNullable(swaps.get(outcomeOf(event)))
                      .ifPresent(timer -> timer.record(event.duration()))));
    }
    bound.add(() -> meters.forEach(registry::remove));
  }

  private static String outcomeOf(PluginEvent event) {
    return (event.kind() == PluginEvent.Kind.HELD_BACK
            ? event.plugin().state().name()
            : event.kind().name())
        .toLowerCase(Locale.ROOT);
  }

  private long count(PluginState state) {
    return folders.stream()
        .flatMap(folder -> folder.plugins().stream())
        .filter(plugin -> plugin.state() == state)
        .count();
  }

  /** Stops counting, and takes the meters out of their registries. */
  @Override
  public void close() {
    for (AutoCloseable each : bound) {
      try {
        each.close();
      } catch (Exception e) {
        throw new IllegalStateException("A meter cannot be removed", e);
      }
    }
    bound.clear();
  }
}
