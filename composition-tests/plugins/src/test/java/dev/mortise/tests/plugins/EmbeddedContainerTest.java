package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Eager;
import dev.mortise.PluginContext;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.EmbeddedContainer;
import dev.mortise.definition.Embeds;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A container other than Spring lives in a plug-in, by the public API alone. */
public class EmbeddedContainerTest {
  private static final List<String> EVENTS = new CopyOnWriteArrayList<>();

  @Retention(RetentionPolicy.RUNTIME)
  public @interface Made {}

  @Retention(RetentionPolicy.RUNTIME)
  @Eager
  @Embeds(value = Tiny.class, managed = Made.class)
  public @interface TinyPlugin {}

  /** Builds each class with the plug-in's id, which Mortise could not. */
  public static final class Tiny implements EmbeddedContainer {
    private final PluginContext plugin;
    private final Map<Class<?>, Object> objects = new ConcurrentHashMap<>();

    Tiny(PluginContext plugin) {
      this.plugin = plugin;
    }

    @Override
    public void start(Class<?> annotated) {
      EVENTS.add("start " + annotated.getName());
    }

    @Override
    public Object objectOf(Class<?> managed) {
      return objects.computeIfAbsent(
          managed,
          type -> {
            try {
              return type.getConstructor(String.class).newInstance(plugin.id());
            } catch (ReflectiveOperationException e) {
              throw new IllegalStateException(e);
            }
          });
    }

    @Override
    public Object objectOf(Class<?> declarer, String method) {
      return "made from " + method;
    }

    @Override
    public void close() {
      EVENTS.add("close");
    }
  }

  @Test
  void itsExportsAreItsOwnObjectsByAScanAndFromTheCache(@TempDir Path temp) {
    PluginJar.ofSource(
            """
        package shop;
        import dev.mortise.*;
        import dev.mortise.tests.plugins.EmbeddedContainerTest.*;
        @TinyPlugin public class Main {}
        @Made @Export(CharSequence.class) public record Name(String id) implements CharSequence, AutoCloseable {
          @Made @Export(name = "managed") String managed(Thread absent) { return null; }
          @Export(name = "plain") String plain() { return "plain " + id; }
          public int length() { return id.length(); }
          public char charAt(int at) { return id.charAt(at); }
          public CharSequence subSequence(int from, int to) { return id; }
          public void close() { throw new AssertionError("Its container closes it"); }
        }""")
        .writeTo(temp.resolve("plugins/till.jar"));

    for (int start = 0; start < 2; start++) {
      EVENTS.clear();
      try (var plugins =
              DirectoryCatalog.builder(temp.resolve("plugins"))
                  .cacheFolder(temp.resolve("cache"))
                  .build();
          var container = CompositionContainer.of(plugins)) {
        assertThat(EVENTS).containsExactly("start shop.Main");
        assertThat(container.get(CharSequence.class).length()).isEqualTo(4);
        assertThat(container.get(String.class, "managed")).isEqualTo("made from managed");
        assertThat(container.get(String.class, "plain")).isEqualTo("plain till");

        plugins.disable("till");
        assertThat(EVENTS).containsExactly("start shop.Main", "close");
        assertThat(container.report().problems()).isEmpty();
      }
      assertThat(temp.resolve("cache")).isNotEmptyDirectory();
    }
  }
}
