package dev.mortise.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportFunction;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.MetadataAnnotation;
import dev.mortise.TypeToken;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.catalog.RegistrationCatalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.ContainerTest;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URI;
import java.time.Clock;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The examples of docs/parts.md. */
class PartsPageTest extends ContainerTest {
  interface Format {
    String render(String text);
  }

  @Export(Format.class)
  @ExportMetadata(key = "extension", value = "html")
  static class Html implements Format {
    @Override
    public String render(String text) {
      return "<p>" + text + "</p>";
    }
  }

  @Export
  record Publisher(@ImportMany(key = "extension") Map<String, Lazy<Format>> formats) {}

  static class Settings {
    @Export(name = "site.host")
    private final String host = "example.org";

    @Export
    URI home(@Import(name = "site.host") String host) {
      return URI.create("https://" + host);
    }

    @ExportFunction(value = UnaryOperator.class, name = "slug")
    static String slug(String title) {
      return title.replace(' ', '-');
    }
  }

  @Export(Format.class)
  @MetadataAnnotation
  @Retention(RetentionPolicy.RUNTIME)
  @interface FileFormat {
    String extension();

    boolean binary() default false;
  }

  @FileFormat(extension = "txt")
  static class Text implements Format {
    @Override
    public String render(String text) {
      return text;
    }
  }

  @Test
  void aPublisherPicksAFormatByItsMetadata() {
    try (var container = CompositionContainer.of(TypeCatalog.of(Html.class, Publisher.class))) {
      Format html = container.get(Publisher.class).formats().get("html").get();
      assertThat(html.render("Hi")).isEqualTo("<p>Hi</p>");
    }
  }

  @Test
  void membersExport() {
    var container = container(Settings.class);
    assertThat(container.get(URI.class)).hasHost("example.org");
    UnaryOperator<String> slug =
        container.get(Contract.of(new TypeToken<UnaryOperator<String>>() {}).named("slug"));
    assertThat(slug.apply("a b")).isEqualTo("a-b");
  }

  @Test
  void metadataHasATypedView() {
    var container = container(Text.class);
    FileFormat format = container.getExports(Format.class).get(0).metadata().as(FileFormat.class);
    assertThat(format.extension()).isEqualTo("txt");
  }

  record Mailer(String host, int port) {}

  @Test
  void classesAreWiredInCode() {
    Contract<String> host = Contract.of(String.class).named("mail.host");
    Catalog catalog =
        RegistrationCatalog.builder()
            .add(Registration.of(host).toInstance("mail.example.org"))
            .add(Registration.of(Mailer.class).argument(0, host).argument(1, 587))
            .add(Registration.of(Clock.class).toSupplier(Clock::systemUTC))
            .addSubtypes(Format.class, "dev.mortise.tests.docs")
            .build();
    var container = container(catalog);
    assertThat(container.get(Mailer.class)).isEqualTo(new Mailer("mail.example.org", 587));
    assertThat(container.getAll(Format.class)).hasSize(2);
  }
}
