package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Library(
    name = "Spring Framework",
    jars = {
      "spring-context",
      "spring-aop",
      "spring-beans",
      "spring-core",
      "spring-expression",
      "micrometer-",
      "commons-logging"
    })
@Export(Work.class)
public class UsesSpring implements Work, AutoCloseable {
  @Configuration
  public static class Beans {
    @Bean
    public String text() {
      return TEXT;
    }
  }

  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext(UsesSpring.class.getPackageName());

  @Override
  public String run(Ports ports) throws Exception {
    return context.getBean("text", String.class);
  }

  @Override
  public void close() {
    context.close();
  }
}
