package dev.mortise.config;

import dev.mortise.catalog.Calls;
import dev.mortise.internal.model.CallRule;
import dev.mortise.internal.values.Hints;
import dev.mortise.internal.values.Mistake;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a {@code <calls>} element. A rule that can select nothing is a mistake. */
final class CallSelection {
  private CallSelection() {}

  static @Nullable Calls read(Node node, Types types, Mistakes mistakes) {
    Calls calls = mistakes.attempt(node, () -> onContract(node, types));
    Class<? extends Annotation> annotation =
        node.has("annotation")
            ? mistakes.attempt(node, () -> annotation(types.load(node.get("annotation")).load()))
            : null;
    if (calls == null) {
      return null;
    }
    for (String condition : node.get("where", "").split(",", -1)) {
      calls = condition.isBlank() ? calls : calls.where(condition.strip());
    }
    return annotation == null ? calls : calls.annotatedWith(annotation);
  }

  private static Calls onContract(Node node, Types types) {
    String pattern = node.get("method", "*");
    if (!node.has("contract")) {
      return Calls.any().method(pattern);
    }
    Class<?> contract = types.load(node.get("contract")).load();
    List<String> methods = Arrays.stream(contract.getMethods()).map(Method::getName).toList();
    CallRule rule = new CallRule("", pattern, "", List.of());
    if (node.has("method") && methods.stream().noneMatch(rule::selectsMethod)) {
      throw new Mistake(
          contract.getSimpleName()
              + " has no method \""
              + pattern
              + "\"."
              + Hints.nearestOrAll(pattern, methods));
    }
    return Calls.on(contract).method(pattern);
  }

  private static Class<? extends Annotation> annotation(Class<?> type) {
    Retention retention = type.getAnnotation(Retention.class);
    if (retention == null || retention.value() != RetentionPolicy.RUNTIME) {
      throw new Mistake(type.getName() + " is no annotation that is retained at run time.");
    }
    return type.asSubclass(Annotation.class);
  }
}
