package dev.mortise.management;

import dev.mortise.CompositionException;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.report.ProblemCode;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * The operators' view of a container and its plug-in folders. Safe for use by several threads.
 *
 * <pre>{@code
 * Management.of(container, plugins).register("shop");
 * }</pre>
 */
public final class Management implements MortiseMXBean {
  private final CompositionContainer container;
  private final List<DirectoryCatalog> folders;

  private Management(CompositionContainer container, List<DirectoryCatalog> folders) {
    this.container = container;
    this.folders = folders;
  }

  /** Returns the view. It keeps nothing, and reads the current state at each call. */
  public static Management of(CompositionContainer container, DirectoryCatalog... folders) {
    return new Management(Objects.requireNonNull(container, "container"), List.of(folders));
  }

  /**
   * Registers this with the platform's MBean server as {@code dev.mortise:type=Host,name="name"},
   * until the result is closed. It opens no port.
   *
   * @throws IllegalStateException if the name is taken
   */
  public AutoCloseable register(String name) {
    try {
      ObjectName whole = new ObjectName("dev.mortise:type=Host,name=" + ObjectName.quote(name));
      ManagementFactory.getPlatformMBeanServer().registerMBean(this, whole);
      AtomicBoolean registered = new AtomicBoolean(true);
      return () -> {
        if (registered.getAndSet(false)) {
          ManagementFactory.getPlatformMBeanServer().unregisterMBean(whole);
        }
      };
    } catch (JMException e) {
      throw new IllegalStateException("No MXBean can be registered as \"" + name + "\": " + e, e);
    }
  }

  private Stream<PluginInfo> plugins() {
    return folders.stream().flatMap(folder -> folder.plugins().stream());
  }

  @Override
  public List<PluginRow> getPlugins() {
    return plugins()
        .map(
            plugin ->
                new PluginRow(
                    plugin.id(),
                    plugin.version(),
                    String.valueOf(plugin.file().getFileName()),
                    plugin.state().name()))
        .toList();
  }

  @Override
  public List<PartRow> getParts() {
    return container.report().parts().stream()
        .map(
            part ->
                new PartRow(
                    part.name(),
                    part.origin().toString(),
                    part.running() ? "RUNNING" : part.available() ? "AVAILABLE" : "REJECTED",
                    part.exports()))
        .toList();
  }

  @Override
  public List<ProblemRow> getProblems() {
    return container.report().problems().stream()
        .map(
            problem ->
                new ProblemRow(
                    problem.code().id(),
                    problem.code().severity().name(),
                    problem.subject(),
                    problem.toString()))
        .toList();
  }

  @Override
  public List<String> getWaitingFor() {
    List<String> waits = new ArrayList<>();
    container.drainingParts().forEach(part -> waits.add("The running calls of " + part));
    Stream.concat(
            container.report().problems().stream()
                .filter(problem -> problem.code() == ProblemCode.TAKING_LONG),
            plugins()
                .filter(
                    plugin ->
                        plugin.state() == PluginState.WAITING
                            || plugin.state() == PluginState.REFUSED)
                .flatMap(plugin -> plugin.problems().stream()))
        .forEach(problem -> waits.add(problem.toString()));
    return waits;
  }

  @Override
  public int getUncollectedLoaders() {
    return folders.stream().mapToInt(DirectoryCatalog::uncollectedLoaders).sum();
  }

  @Override
  public void disable(String id) {
    try {
      foldersWith(id).forEach(folder -> folder.disable(id));
    } catch (CompositionException e) {
      // A remote console has none of Mortise's classes.
      throw new IllegalStateException(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void enable(String id) {
    foldersWith(id).forEach(folder -> folder.enable(id));
  }

  /** Where none lists the id, the first is left to say so, with the nearest one. */
  private List<DirectoryCatalog> foldersWith(String id) {
    if (folders.isEmpty()) {
      throw new IllegalArgumentException("The host has no plug-in folder");
    }
    List<DirectoryCatalog> having =
        folders.stream()
            .filter(folder -> folder.plugins().stream().anyMatch(plugin -> plugin.id().equals(id)))
            .toList();
    return having.isEmpty() ? folders.subList(0, 1) : having;
  }

  @Override
  public void refresh() {
    folders.forEach(DirectoryCatalog::refresh);
  }
}
