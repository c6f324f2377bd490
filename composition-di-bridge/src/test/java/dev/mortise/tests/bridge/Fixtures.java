package dev.mortise.tests.bridge;

import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.ImportingConstructor;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.NonShared;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.bridge.SkipImports;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** Contracts, beans and parts that mean the same to Guice and to Spring. */
@SuppressWarnings("UnusedVariable") // some parameters are there only to be injected
public final class Fixtures {
  /** What has been made and closed, in order. */
  public static final List<String> EVENTS = new CopyOnWriteArrayList<>();

  private Fixtures() {}

  public interface Greeter {
    String greet();
  }

  public interface Store {}

  public interface Handler<T> {}

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Region {
    String value();
  }

  // Beans.

  public static class BeanGreeter implements Greeter {
    @Override
    public String greet() {
      return "bean";
    }
  }

  public static class OtherBeanGreeter implements Greeter {
    @Override
    public String greet() {
      return "other bean";
    }
  }

  public static class BeanStore implements Store, AutoCloseable {
    public BeanStore() {
      EVENTS.add("store made");
    }

    @Override
    public void close() {
      EVENTS.add("store closed");
    }
  }

  @Region("north")
  public static class NorthStore implements Store {}

  @Region("south")
  public static class SouthStore implements Store {}

  public static class TextHandler implements Handler<String> {}

  public static class NumberHandler implements Handler<Integer> {}

  // Parts.

  @Export(Greeter.class)
  @ExportMetadata(key = "language", value = "en")
  public static class PartGreeter implements Greeter, AutoCloseable {
    public PartGreeter() {
      EVENTS.add("part made");
    }

    @Override
    public String greet() {
      return "part";
    }

    @Override
    public void close() {
      EVENTS.add("part closed");
    }
  }

  @Export(value = Greeter.class, priority = 1_000)
  public static class EagerGreeter implements Greeter {
    @Override
    public String greet() {
      return "eager part";
    }
  }

  @Export(Greeter.class)
  @NonShared
  public static class FreshGreeter extends PartGreeter {}

  @Export(Greeter.class)
  public static class BrokenGreeter implements Greeter {
    public BrokenGreeter() {
      throw new IllegalStateException("out of order");
    }

    @Override
    public String greet() {
      return "broken";
    }
  }

  @Export(value = Greeter.class, name = "french")
  public static class FrenchGreeter implements Greeter {
    @Export(name = "motto")
    static final String MOTTO = "#{1 + 1}, ${user.home}";

    @Override
    public String greet() {
      return "bonjour";
    }
  }

  @Export(Greeter.class)
  public static class StoringGreeter extends PartGreeter {
    @Import public Store store;
  }

  @Export(Handler.class)
  public static class PartTextHandler implements Handler<String> {}

  @Export(Store.class)
  @Region("west")
  public static class WestStore implements Store {}

  @Export
  public static class Picky {
    @Import(name = "spare")
    public Store named;

    @Import
    @Region("south")
    public Store qualified;

    @Import public Handler<Integer> numbers;
  }

  // Beans that use parts.

  public static class Host implements AutoCloseable {
    public final Greeter greeter;

    @Inject
    public Host(Greeter greeter) {
      this.greeter = greeter;
    }

    @Override
    public void close() {
      EVENTS.add("host closed");
    }
  }

  public static class SecondHost {
    @Inject public Greeter greeter;
  }

  public static class Deferring {
    @Inject public Provider<Greeter> provider;
    @Inject public Lazy<Greeter> lazy;
    @Inject public ExportFactory<Greeter> factory;
  }

  public static class Hopeful {
    @Inject public Optional<Greeter> greeter;
  }

  public static class Choosy {
    @Inject
    @Named("french")
    public Greeter named;

    @Inject
    @Named("motto")
    public Optional<String> motto;

    @Inject
    @Region("west")
    public Store qualified;

    @Inject public Handler<String> generic;
  }

  public static class Collector {
    @Inject public List<Greeter> list;
    @Inject public Set<Greeter> set;
    @Inject public Collection<Greeter> collection;
    @Inject public List<Lazy<Greeter>> lazies;
    @Inject public Set<Lazy<Greeter>> lazySet;
    @Inject public Set<? extends Greeter> asKotlinSpellsIt;
    @Inject public Optional<Lazy<Greeter>> optionalLazy;
  }

  public static class Follower {
    @Inject public Live<Greeter> live;
  }

  public static class Importer {
    @Inject public Provider<Store> injected;
    @Import public Greeter greeter;
    @ImportMany public List<Store> stores;
    public int notified;

    @OnImportsSatisfied
    void ready() {
      notified++;
    }
  }

  @SkipImports
  public static class Abstainer extends Importer {}

  public static class Left {
    @Inject public Right right;
  }

  @Export
  public static class Right {
    @Import public Left left;
  }

  // A cycle: Porch and Cellar are beans, Attic and Loft are parts.

  public interface Entrance {}

  public static class Porch implements Entrance {
    @Inject
    public Porch(Cellar cellar) {}
  }

  public static class Cellar {
    @Inject
    public Cellar(Attic attic) {}
  }

  @Export
  public static class Attic {
    @ImportingConstructor
    public Attic(Loft loft) {}
  }

  @Export
  public static class Loft {
    @ImportingConstructor
    public Loft(Entrance entrance) {}
  }
}
