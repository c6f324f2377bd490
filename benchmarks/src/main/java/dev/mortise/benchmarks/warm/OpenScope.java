package dev.mortise.benchmarks.warm;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.mortise.Export;
import dev.mortise.Scoped;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import jakarta.inject.Inject;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.openjdk.jmh.annotations.*;

/** Opens a scope, asks for three objects that live in it, and closes it. */
@State(Scope.Benchmark)
public class OpenScope {
  /** The first object. */
  @Export
  @Scoped("request")
  public static class Session {}

  /** The second object, which uses the first. */
  @Export
  @Scoped("request")
  public record Cart(Session session) {
    @Inject
    public Cart {}
  }

  /** The third object, which uses the second. */
  @Export
  @Scoped("request")
  public record Checkout(Cart cart) {
    @Inject
    public Checkout {}
  }

  /** What one scope gave. */
  public record Request(Session session, Cart cart, Checkout checkout) {}

  private final CompositionContainer container =
      CompositionContainer.of(TypeCatalog.of(Session.class, Cart.class, Checkout.class));
  private final Injector injector = Guice.createInjector();

  @Setup
  @TearDown
  public void check() {
    Set<Session> sessions = new HashSet<>();
    for (Request request : List.of(mortise(), mortise(), guice(), guice())) {
      sessions.addAll(
          List.of(request.session, request.cart.session, request.checkout.cart.session));
    }
    Checks.require(sessions.size() == 4, "each scope has one session of its own");
  }

  @Benchmark
  public Request mortise() {
    try (CompositionScope scope = container.openScope("request")) {
      return new Request(
          scope.get(Session.class), scope.get(Cart.class), scope.get(Checkout.class));
    }
  }

  @Benchmark
  public Request guice() {
    Session session = new Session();
    Cart cart = new Cart(session);
    // Instances are the quickest binding that Guice has; letting it construct them is slower.
    Injector child =
        injector.createChildInjector(
            binder -> {
              binder.bind(Session.class).toInstance(session);
              binder.bind(Cart.class).toInstance(cart);
              binder.bind(Checkout.class).toInstance(new Checkout(cart));
            });
    return new Request(
        child.getInstance(Session.class),
        child.getInstance(Cart.class),
        child.getInstance(Checkout.class));
  }
}
