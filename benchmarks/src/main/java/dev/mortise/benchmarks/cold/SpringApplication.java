package dev.mortise.benchmarks.cold;

import java.io.IOException;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Builds and runs some number of parts, with Spring. They are registered, not scanned for. */
public final class SpringApplication {
  private SpringApplication() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Class<?>[] parts = new Class<?>[Integer.parseInt(arguments[0])];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = Outcome.part(i);
    }
    try (AnnotationConfigApplicationContext context =
        new AnnotationConfigApplicationContext(parts)) {
      long sum = 0;
      for (Task task : context.getBeansOfType(Task.class).values()) {
        sum += task.run();
      }
      Outcome.print(sum);
    }
  }
}
