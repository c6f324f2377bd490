package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import com.acme.api.Journal;
import dev.mortise.Contract;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.testkit.PluginJar;
import org.junit.jupiter.api.Test;

/** Rule 23 for the parts that have no shared instance to build ahead. */
class TrialsTest extends HostFixture {
  private static PluginJar decorator(String mark) {
    return Jars.in(
        "wrap",
        """
        @Decorates(Greeter.class)
        public record Marked(Greeter inner) implements Greeter, AutoCloseable {
          static final String MARK = "$mark";
          public Marked { if (MARK.isEmpty()) throw new IllegalStateException("no mark"); }
          public String greet() { return inner.greet() + MARK; }
          public void close() { Journal.LINES.add("closed " + MARK); }
        }
        """
            .replace("$mark", mark));
  }

  @Test
  void aDecoratorWhoseReplacementThrowsStaysInPlace() {
    put("hello.jar", Jars.saying("hi"));
    put("marks.jar", decorator("!"));
    start();
    assertThat(greeting()).isEqualTo("hi!");
    deploy("marks.jar", decorator(""));
    assertThat(greeting()).isEqualTo("hi!");
    assertThat(problems()).contains("change-refused", "no mark");
    deploy("marks.jar", decorator("?"));
    assertThat(greeting()).isEqualTo("hi?");
    assertThat(problems()).isEmpty();
    assertThat(Journal.LINES)
        .as("the trial, then the predecessor")
        .containsExactly("closed ?", "closed !");
  }

  private static PluginJar scoped(String lifetime, String parameters, String text) {
    return Jars.of(
        """
        @Export(Greeter.class) $lifetime
        public class Work implements Greeter, AutoCloseable {
          private final String text;
          Work($parameters) {
            text = $text;
            if (text.startsWith("broken")) throw new IllegalStateException(text);
          }
          public String greet() { return text; }
          public void close() { Journal.LINES.add("closed " + text); }
        }
        """
            .replace("$lifetime", lifetime)
            .replace("$parameters", parameters)
            .replace("$text", text));
  }

  private static PluginJar perRequest(String scope, String word) {
    return scoped("@Scoped(\"" + scope + "\")", "String user", "\"" + word + " \" + user");
  }

  private static PluginJar perCall(String word) {
    return scoped("@ScopePerCall(\"work\")", "", "\"" + word + "\"");
  }

  private CompositionScope openRequest() {
    Contract<String> user = Contract.of(String.class);
    catalog = builder().build();
    container = CompositionContainer.builder().catalog(catalog).scopeValue("session", user).build();
    return container.openScope("session").addValue(user, "guest").openScope("request");
  }

  @Test
  void aScopedReplacementIsTriedInACopyOfAScopeThatUsesIt() {
    put("p.jar", perRequest("request", "one"));
    CompositionScope request = openRequest();
    Greeter first = request.get(Greeter.class);
    deploy("p.jar", perRequest("request", "broken"));
    assertThat(request.get(Greeter.class)).isSameAs(first);
    assertThat(problems()).contains("change-refused", "broken guest");
    deploy("p.jar", perRequest("request", "two"));
    assertThat(Journal.LINES).containsExactly("closed two guest", "closed one guest");
    assertThat(request.get(Greeter.class).greet()).isEqualTo("two guest");
    assertThat(problems()).isEmpty();
  }

  @Test
  void aReplacementThatMovesToAnotherScopeIsNotRefusedForThat() {
    put("p.jar", perRequest("request", "one"));
    CompositionScope request = openRequest();
    request.get(Greeter.class);
    deploy("p.jar", perRequest("step", "two"));
    assertThat(request.openScope("step").get(Greeter.class).greet()).isEqualTo("two guest");
    assertThat(problems()).isEmpty();
  }

  @Test
  void aPartWithAScopePerCallStaysIfItsReplacementThrows() {
    put("p.jar", perCall("one"));
    start();
    assertThat(greeting()).isEqualTo("one");
    deploy("p.jar", perCall("broken"));
    assertThat(greeting()).isEqualTo("one");
    assertThat(problems()).contains("change-refused", "broken");
    deploy("p.jar", perCall("two"));
    assertThat(greeting()).isEqualTo("two");
  }
}
