package dev.mortise.bridge.boot;

import dev.mortise.Handle;
import dev.mortise.bridge.internal.HeldParts;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.Problem;
import dev.mortise.report.Severity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Mortise's health, apart from Boot's classes for it. A bad plug-in is DEGRADED rather than DOWN:
 * the host still works, and an orchestrator would restart it for nothing.
 */
record HealthCheck(String status, Map<String, Object> details) {
  private static final int MOST_PROBLEMS = 20;

  static HealthCheck of(BeanFactory beans) {
    CompositionReport report = beans.getBean(CompositionContainer.class).report();
    long rejected = report.parts().stream().filter(part -> !part.available()).count();
    List<String> plugins =
        beans.getBeanProvider(DirectoryCatalog.class).stream()
            .flatMap(catalog -> catalog.plugins().stream())
            .map(PluginInfo::toString)
            .toList();
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("plugins", plugins);
    details.put("rejectedParts", rejected);
    details.put(
        "problems",
        report.problems().stream()
            .filter(problem -> problem.code().severity() != Severity.NOTE)
            .limit(MOST_PROBLEMS)
            .map(HealthCheck::describe)
            .toList());
    return new HealthCheck(report.hasErrors() ? "DEGRADED" : "UP", details);
  }

  /** Asks each part that is a health indicator, and lists the answers by class. */
  static <I, H> Map<String, H> ofEach(
      HeldParts<I> parts, Function<I, @Nullable H> ask, Function<Throwable, H> failed) {
    Map<String, H> answers = new LinkedHashMap<>();
    try (Handle<List<I>> held = parts.hold()) {
      for (I part : held.get()) {
        String name = ClassUtils.getUserClass(part).getName();
        name = answers.containsKey(name) ? name + " " + answers.size() : name;
        try {
          answers.put(name, Objects.requireNonNull(ask.apply(part), "It gave no health"));
        } catch (RuntimeException | LinkageError e) {
          answers.put(name, failed.apply(e));
        }
      }
    }
    return answers;
  }

  private static String describe(Problem problem) {
    return "[" + problem.code().id() + "] " + problem.subject() + ": " + problem.message();
  }
}
