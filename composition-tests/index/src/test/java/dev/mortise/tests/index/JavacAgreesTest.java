package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.internal.model.TypeMatching;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An import takes an export of its own class if and only if javac assigns the one to the other. */
class JavacAgreesTest {
  private static final String TYPES =
      "package p; import java.util.*; interface Event {} interface Order extends Event, Comparable<Order> {}"
          + " interface Handler<E extends Event> {} interface Pair<A extends Event, B extends A> {}"
          + " interface Sorted<S extends Event & Comparable<S>> {}";
  private static final List<String> EVENTS =
      List.of(
          "?",
          "Event",
          "Order",
          "? extends Event",
          "? extends Order",
          "? super Order",
          "? extends Comparable<?>");
  private static final List<String> ANY =
      List.of(
          "?",
          "Order",
          "Order[]",
          "int[]",
          "List<Order>",
          "List<Event>[]",
          "? extends Event",
          "? super Order",
          "? extends Event[]",
          "? extends Object[]",
          "? extends List<? extends Event>",
          "? extends Collection<Order>",
          "? extends List<Order>[]",
          "? extends List<?>[]",
          "? super List<Order>",
          "Handler<?>",
          "? extends Handler<? extends Event>",
          "? extends Comparable<? super Order>");

  @Test
  void forEachPairOfTypes(@TempDir Path temp) throws Exception {
    List<String> types = new ArrayList<>();
    EVENTS.forEach(
        each -> types.addAll(List.of("Handler<" + each + ">", "Handler<" + each + ">[]")));
    ANY.forEach(each -> types.add("List<" + each + ">"));
    types.addAll(
        List.of(
            "Pair<Order, ?>",
            "Pair<?, ?>",
            "Pair<?, ? extends Order>",
            "Pair<?, ? extends Event>",
            "Sorted<?>",
            "Sorted<Order>",
            "Sorted<? extends Comparable<?>>"));
    String fields =
        IntStream.range(0, types.size())
            .mapToObj(i -> types.get(i) + " f" + i + ";")
            .collect(Collectors.joining(" "));
    StringBuilder source =
        new StringBuilder(TYPES + " class Assignments { " + fields + " void all() {");
    for (int pair = 0; pair < types.size() * types.size(); pair++) {
      source.append("\nf%d = f%d;".formatted(pair / types.size(), pair % types.size()));
    }
    Set<Long> refused =
        linesWithErrors(Files.writeString(temp.resolve("Assignments.java"), source + "} }"));

    List<String> differences = new ArrayList<>();
    try (URLClassLoader loader =
        Jars.loaderOf(
            PluginJar.ofSource(TYPES + " class Fields { " + fields + " }")
                .writeTo(temp.resolve("fields.jar")))) {
      Class<?> declared = loader.loadClass("p.Fields");
      for (int pair = 0; pair < types.size() * types.size(); pair++) {
        TypeRef wanted =
            TypeRef.of(declared.getDeclaredField("f" + pair / types.size()).getGenericType());
        TypeRef offered =
            TypeRef.of(declared.getDeclaredField("f" + pair % types.size()).getGenericType());
        if (TypeMatching.accepts(wanted, offered) == refused.contains(pair + 2L)) {
          differences.add(
              wanted.simpleName()
                  + (refused.contains(pair + 2L) ? " takes " : " lacks ")
                  + offered.simpleName());
        }
      }
    }
    assertThat(refused).hasSizeBetween(1_000, types.size() * (types.size() - 1));
    assertThat(differences).isEmpty();
  }

  private static Set<Long> linesWithErrors(Path source) throws IOException {
    var compiler = ToolProvider.getSystemJavaCompiler();
    var diagnostics = new DiagnosticCollector<JavaFileObject>();
    try (var files = compiler.getStandardFileManager(null, null, null)) {
      compiler
          .getTask(
              null,
              files,
              diagnostics,
              List.of("-proc:none", "-Xmaxerrs", "9999"),
              null,
              files.getJavaFileObjects(source))
          .call();
    }
    return diagnostics.getDiagnostics().stream()
        .map(each -> each.getLineNumber())
        .collect(Collectors.toSet());
  }
}
