package dev.mortise.tests.boot;

import java.util.Map;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;

/**
 * All starters are on the class path. This leaves out the auto-configurations of those that the
 * property {@code starters} does not name.
 */
public final class Starters implements AutoConfigurationImportFilter, EnvironmentAware {
  private static final Map<String, String> WORDS =
      Map.of(
          "security",
          "security",
          "validation",
          "validation",
          "jpa",
          "jpa|hibernate|jdbc|sql|transaction|persistence|\\.data\\.",
          "actuator",
          "actuate|health|micrometer");

  private String named = "";

  @Override
  public void setEnvironment(Environment environment) {
    named = environment.getProperty("starters", "");
  }

  @Override
  public boolean[] match(String[] classes, AutoConfigurationMetadata metadata) {
    boolean[] kept = new boolean[classes.length];
    for (int i = 0; i < kept.length; i++) {
      String name = String.valueOf(classes[i]);
      kept[i] =
          WORDS.keySet().stream()
              .allMatch(
                  starter ->
                      named.contains(starter) || !name.matches(".*(" + WORDS.get(starter) + ").*"));
    }
    return kept;
  }
}
