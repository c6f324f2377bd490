package dev.mortise.tests.config;

import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.Interceptor;
import dev.mortise.Invocation;
import dev.mortise.Lazy;
import dev.mortise.Live;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The classes that the tests' files wire. */
public final class Shop {
  private Shop() {}

  public interface Mailer {
    String describe();
  }

  public static final class Smtp implements Mailer {
    private final String address;
    private Duration timeout = Duration.ZERO;
    private int retries;

    public Smtp() {
      this("localhost", 25);
    }

    public Smtp(String host, int port) {
      address = host + ":" + port;
    }

    public Smtp(String host, String service) {
      address = host + "/" + service;
    }

    public void setTimeout(Duration timeout) {
      this.timeout = timeout;
    }

    public void setRetries(int retries) {
      this.retries = retries;
    }

    @Override
    public String describe() {
      return address + " " + timeout + " " + retries;
    }
  }

  public static final class StubMailer implements Mailer {
    @Override
    public String describe() {
      return "stub";
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  public @interface Audited {}

  public interface Greeter {
    @Audited
    String greet(String name);

    default String leave() {
      return "Bye";
    }
  }

  public static final class Hello implements Greeter, AutoCloseable {
    private final String word;
    volatile boolean closed;

    public Hello(String word) {
      this.word = word;
    }

    @Override
    public String greet(String name) {
      return word + " " + name;
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  @Export(Greeter.class)
  public static final class Annotated implements Greeter {
    private String word = "Annotated";

    public void setWord(String word) {
      this.word = word;
    }

    @Override
    public String greet(String name) {
      return word + " " + name;
    }
  }

  public record Suffix(Greeter inner, String suffix) implements Greeter {
    @Override
    public String greet(String name) {
      return inner.greet(name) + suffix;
    }
  }

  public record Tag(String tag) implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Throwable {
      return tag + "(" + invocation.proceed() + ")";
    }
  }

  public interface Box<T> {
    T content();
  }

  public record Crate<T>(T content) implements Box<T> {}

  public static final class Session implements AutoCloseable {
    volatile boolean closed;

    @Override
    public void close() {
      closed = true;
    }
  }

  public interface Work {
    Session session();
  }

  public record Job(Session session) implements Work {}

  public record Desk(Lazy<Greeter> greeter, Optional<Mailer> mailer, Live<String> title) {}

  public record Choir(List<Greeter> voices, Set<Lazy<Greeter>> reserve) {}

  /** A host part with a fixed import. */
  @Export
  public static final class Host {
    @Import Greeter greeter;
  }

  public static final class Overloads {
    String chosen;

    public Overloads(Greeter greeter) {
      chosen = "greeter " + greeter.greet("you");
    }

    public Overloads(Lazy<Mailer> mailer) {
      chosen = "mailer " + mailer.get().describe();
    }

    public Overloads(int number) {
      chosen = "int " + number;
    }

    public void setLimit(int limit) {
      chosen += ", count " + limit;
    }

    public void setLimit(Duration limit) {
      chosen += ", time " + limit;
    }
  }

  public record Money(long cents) {}

  /** Echoes what it is given, in each place where an exception can hold text. */
  public record Blabber(String password) implements Greeter {
    public Blabber {
      RuntimeException failure =
          new IllegalArgumentException(
              "Cannot log in with " + password, new IOException("Server said no to " + password));
      failure.addSuppressed(new IllegalStateException(password));
      throw failure;
    }

    @Override
    public String greet(String name) {
      return name;
    }
  }

  public record LastWords(String password) implements AutoCloseable {
    @Override
    public void close() {
      throw new IllegalStateException("Cannot log out with " + password);
    }
  }

  public static final class Statics {
    public static final String NOTHING = null;
    public static final List<String> NUMBERS = List.of("1", "2");

    private Statics() {}

    public static String broken() {
      return Optional.ofNullable(NOTHING).orElseThrow(() -> new IllegalStateException("not today"));
    }
  }
}
