package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.testkit.PluginJar;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NoCodeRunsTest {
  @TempDir Path temp;
  private Shop shop;

  @BeforeEach
  void writeTheShop() {
    shop = Shop.in(temp);
  }

  private static final String PROPERTY = "mortise.test.ran";

  @Test
  void noCommandRunsAStaticInitializerOrAConstructorOfAPlugin() throws Exception {
    String trap =
        "static { System.setProperty(\""
            + PROPERTY
            + "\", new Throwable().getStackTrace()[0].toString()); }";
    PluginJar base =
        Shop.plugin(
                "base",
                """
                public enum Mood { GOOD; TRAP }
                @MetadataAnnotation @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)
                public @interface Feels { Mood value() default Mood.GOOD; }
                @Feels(Mood.GOOD) @InheritedExport public abstract class Base { TRAP }
                @Feels @Export public class Part implements Page { TRAP @Export static String text = ""; }
                @Intercepts public class Spy implements Interceptor { TRAP public Object intercept(Invocation call) { return null; } }
                public class Service implements Unused { TRAP }"""
                    .replace("TRAP", trap))
            .resource("META-INF/services/shop.Unused", "base.Service");
    Path baseJar = shop.add("base.jar", base);
    shop.add(
        "user.jar",
        Shop.plugin(
                "user",
                "@base.Feels class User extends base.Base { "
                    + trap
                    + " @ImportMany(key = \"value\") java.util.Map<base.Mood, Page> pages; }")
            .compiledAgainst(base)
            .manifest("Plugin-Dependencies", "base"));
    try {
      assertThat(shop.run("list", "--service=shop.Unused").exiting(0))
          .contains("user.User\n    exports base.Base {value=GOOD}", "base.Service");
      shop.run("check", "--service=shop.Unused", "--json").exiting(1);
      shop.run("why", "base.Base").exiting(0);
      shop.run("graph").exiting(0);
      Run.of("index", baseJar, "--host", shop.host()).exiting(0);
      assertThat(System.getProperty(PROPERTY)).isNull();

      try (URLClassLoader loader = new URLClassLoader(new URL[] {baseJar.toUri().toURL()})) {
        Class.forName("base.Mood", true, loader);
      }
      assertThat(System.getProperty(PROPERTY)).as("the trap works").contains("Mood");
    } finally {
      System.clearProperty(PROPERTY);
    }
  }
}
