package dev.mortise.tests.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Intercepts;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Jars;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A guard that selects by an annotation is not skipped where reflection cannot see that. */
public class UnreadableAnnotationTest extends GuardTest {
  /** Marks what is guarded. */
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Admin {}

  /** The same, but its author has forgotten the retention. */
  public @interface Forgotten {}

  @Intercepts(annotatedWith = Admin.class)
  @Intercepts(annotatedWith = Forgotten.class)
  static class ByAnnotation extends Denying {}

  @Intercepts(annotatedWith = Admin.class, required = true)
  @Intercepts(annotatedWith = Forgotten.class, required = true)
  static class RequiredByAnnotation extends Denying {}

  private static final String OPEN = "public String open() { return \"gold\"; }";
  private static final String OPTIONAL = "public void bindTo(library.Metrics metrics) {}";
  private static final String BOX =
      "@Export(%s.class) public class Box ".formatted(Vault.class.getCanonicalName());
  private static final String VAULT = "implements " + Vault.class.getCanonicalName();

  private static final Jars JARS =
      new Jars(
          UnreadableAnnotationTest.class,
          Map.of(
              "library", "public class Metrics {}",
              "readable", BOX + VAULT + "{ @Admin " + OPEN + "}",
              "optional", BOX + VAULT + "{ @Admin " + OPEN + OPTIONAL + "}",
              "ontype", "@Admin " + BOX + VAULT + "{" + OPEN + OPTIONAL + "}",
              "inherited",
                  "public class Base { @Admin "
                      + OPEN
                      + "}"
                      + BOX
                      + "extends Base "
                      + VAULT
                      + "{"
                      + OPTIONAL
                      + "}",
              "inbase",
                  "public class Base {"
                      + OPTIONAL
                      + "}"
                      + BOX
                      + "extends Base "
                      + VAULT
                      + "{ @Admin "
                      + OPEN
                      + "}",
              "forgotten", BOX + VAULT + "{ @Forgotten " + OPEN + "}",
              "forgottenontype", "@Forgotten " + BOX + VAULT + "{" + OPEN + "}",
              "unmarked", BOX + VAULT + "{" + OPEN + OPTIONAL + "}"));

  private CompositionContainer guarded(Way way, String plugin) {
    install("bank", JARS, plugin);
    return host(
        way, catalog(way == Way.STRICT ? ByAnnotation.class : RequiredByAnnotation.class), plugins);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "readable",
        "optional",
        "ontype",
        "inherited",
        "inbase",
        "forgotten",
        "forgottenontype"
      })
  void aMarkedMethodIsIntercepted(String plugin) {
    for (Way way : Way.values()) {
      assertThat(guarded(way, plugin).get(Vault.class).open()).as(way.name()).isEqualTo("denied");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aClassThatNowhereNamesTheAnnotationIsLeftAlone(Way way) {
    assertThat(guarded(way, "unmarked").get(Vault.class).open()).isEqualTo("gold");
  }

  @ParameterizedTest
  @CsvSource({"optional, cannot be read", "forgotten, lacks @Retention(RUNTIME)"})
  void theDoubtIsReportedWithItsReason(String plugin, String reason) {
    var container = guarded(Way.REQUIRED, plugin);
    container.get(Vault.class);
    assertThat(container.report().toString()).contains("[not-intercepted]", reason);
  }
}
