package dev.mortise.tests.interception;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.Interceptor;
import dev.mortise.NonShared;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Calls;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.util.List;
import org.junit.jupiter.api.Test;

class DecoratorsTest extends BothReaders {
  interface Text {
    String read();
  }

  @Export(Text.class)
  static class Plain extends Traced implements Text {
    @Override
    public String read() {
      return "plain";
    }
  }

  @Export(Text.class)
  @NonShared
  static class Fresh implements Text {
    @Override
    public String read() {
      return "fresh";
    }
  }

  @Decorates(value = Text.class, order = -10)
  static class Outer extends Traced implements Text {
    @Import Text inner;

    @Override
    public String read() {
      return "(" + inner.read() + ")";
    }
  }

  @Decorates(value = Text.class, order = 10)
  static class Inner extends Traced implements Text {
    @Import Text inner;

    @Override
    public String read() {
      return "[" + inner.read() + "]";
    }
  }

  @Decorates(Text.class)
  record Starred(Text inner) implements Text {
    @Override
    public String read() {
      return "*" + inner.read();
    }
  }

  private static List<String> readAll(CompositionContainer container) {
    return container.getAll(Text.class).stream().map(Text::read).toList();
  }

  @Test
  void decoratorsWrapEveryExportInOrderInsideTheInterceptors() {
    Catalog interceptor =
        registered(
            Registration.of(Interceptor.class)
                .toInstance(call -> call.proceed() + "!")
                .intercepts(Calls.any(), 99));
    assertThat(
            readAll(
                container(
                    catalog(Plain.class, Fresh.class, Inner.class, Starred.class, Outer.class),
                    interceptor)))
        .containsExactly("(*[fresh])!", "(*[plain])!");
  }

  @Test
  void aDecoratorIsBuiltOncePerObjectAndClosedBeforeIt() {
    var container = container(Plain.class, Inner.class, Outer.class);
    readAll(container);
    readAll(container);
    container.close();
    assertThat(Events.take())
        .containsExactly(
            "new Plain", "new Inner", "new Outer", "close Outer", "close Inner", "close Plain");
  }

  @Test
  void aClassOrALambdaCanBeRegisteredAsADecorator() {
    assertThat(
            readAll(
                container(
                    catalog(Plain.class),
                    registered(
                        Registration.of(Text.class).to(Starred.class).decorates(1),
                        Registration.of(Text.class)
                            .toFactory(
                                imports -> () -> imports.get(Text.class).read() + "?",
                                Contract.of(Text.class))
                            .decorates(0)))))
        .containsExactly("*plain?");
  }

  @Test
  void decoratorsComeAndGoUnderAWrapperThatIsInUse() {
    Catalog inner = catalog(Inner.class);
    var catalogs = AggregateCatalog.of(catalog(Plain.class, Outer.class));
    Text text = container(catalogs).get(Text.class);
    assertThat(text.read()).isEqualTo("(plain)");
    catalogs.add(inner);
    assertThat(text.read()).isEqualTo("([plain])");
    Events.take();
    catalogs.remove(inner);
    assertThat(text.read()).isEqualTo("(plain)");
    assertThat(Events.take()).containsExactly("close Outer", "close Inner", "new Outer");
  }
}
