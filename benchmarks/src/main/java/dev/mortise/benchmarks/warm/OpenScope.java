package dev.mortise.benchmarks.warm;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.servlet.RequestScoper;
import com.google.inject.servlet.ServletScopes;
import dev.mortise.Export;
import dev.mortise.Scoped;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import jakarta.inject.Inject;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.annotations.*;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.RequestScope;
import org.springframework.web.context.request.ServletRequestAttributes;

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
  private final Injector injector =
      Guice.createInjector(
          binder -> {
            for (Class<?> type : List.of(Session.class, Cart.class, Checkout.class)) {
              binder.bind(type).in(ServletScopes.REQUEST);
            }
          });
  private final GenericApplicationContext context = inRequestScope();

  /** The request that holds Spring's objects. A server would supply it, so it is used again. */
  @State(Scope.Thread)
  public static class Incoming {
    final MockHttpServletRequest request = new MockHttpServletRequest();
  }

  private static GenericApplicationContext inRequestScope() {
    GenericApplicationContext context = new AnnotationConfigApplicationContext();
    context.getBeanFactory().registerScope("request", new RequestScope());
    for (Class<?> type : List.of(Session.class, Cart.class, Checkout.class)) {
      context.registerBean(type, bean -> bean.setScope("request"));
    }
    context.refresh();
    return context;
  }

  @Setup
  @TearDown
  public void check() {
    Set<Session> sessions = new HashSet<>();
    Incoming incoming = new Incoming();
    for (Request request :
        List.of(mortise(), mortise(), guice(), guice(), spring(incoming), spring(incoming))) {
      sessions.addAll(
          List.of(request.session, request.cart.session, request.checkout.cart.session));
    }
    Checks.require(sessions.size() == 6, "each scope has one session of its own");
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
    RequestScoper.CloseableScope scope = ServletScopes.scopeRequest(Map.of()).open();
    try (scope) {
      return new Request(
          injector.getInstance(Session.class),
          injector.getInstance(Cart.class),
          injector.getInstance(Checkout.class));
    }
  }

  @Benchmark
  public Request spring(Incoming incoming) {
    ServletRequestAttributes attributes = new ServletRequestAttributes(incoming.request);
    RequestContextHolder.setRequestAttributes(attributes);
    try {
      return new Request(
          context.getBean(Session.class),
          context.getBean(Cart.class),
          context.getBean(Checkout.class));
    } finally {
      attributes.requestCompleted();
      RequestContextHolder.resetRequestAttributes();
      incoming.request.clearAttributes();
    }
  }
}
