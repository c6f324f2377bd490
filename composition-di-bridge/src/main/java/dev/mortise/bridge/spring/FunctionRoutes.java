package dev.mortise.bridge.spring;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpMethod;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;

/** Reads the routes of a {@link RouterFunction}. Where it cannot tell, a route takes every path. */
final class FunctionRoutes implements RouterFunctions.Visitor {
  /** The condition of a route that only its own code can judge. */
  static final String UNKNOWN = "?";

  private record Term(String path, Set<String> methods, String conditions) {
    Term and(Term other) {
      String both =
          conditions.equals(UNKNOWN) || other.conditions.equals(UNKNOWN)
              ? UNKNOWN
              : conditions + other.conditions;
      return new Term(
          (other.path.isEmpty() ? path : path.replaceFirst("/$", ""))
              + (other.path.isEmpty() || other.path.startsWith("/") ? "" : "/")
              + other.path,
          methods.isEmpty() ? other.methods : methods,
          both);
    }
  }

  private static final Term ANY = new Term("", Set.of(), "");
  private static final Term OPAQUE = new Term("", Set.of(), UNKNOWN);

  private final List<Route> routes = new ArrayList<>();
  private final Deque<List<Term>> nesting = new ArrayDeque<>(List.of(List.of(ANY)));

  private FunctionRoutes() {}

  static List<Route> of(RouterFunction<?> function) {
    FunctionRoutes reader = new FunctionRoutes();
    function.accept(reader);
    return reader.routes;
  }

  private static List<Term> both(List<Term> first, List<Term> second) {
    return first.stream().flatMap(one -> second.stream().map(one::and)).toList();
  }

  private List<Term> within(RequestPredicate predicate) {
    Terms terms = new Terms();
    predicate.accept(terms);
    return both(nesting.element(), terms.read.pop());
  }

  private void add(List<Term> terms, String suffix) {
    for (Term term : terms) {
      String path = term.path.isEmpty() ? "/**" : term.path + suffix;
      Route.of(path, term.methods, term.conditions, "a RouterFunction").forEach(routes::add);
    }
  }

  @Override
  public void startNested(RequestPredicate predicate) {
    nesting.push(within(predicate));
  }

  @Override
  public void endNested(RequestPredicate predicate) {
    nesting.pop();
  }

  @Override
  public void route(RequestPredicate predicate, HandlerFunction<?> handler) {
    List<Term> terms = within(predicate);
    add(terms, "");
    // Below a nested path, a route without a path of its own takes all the rest.
    add(
        terms.stream()
            .filter(
                term ->
                    !term.path.isEmpty()
                        && nesting.element().stream()
                            .anyMatch(outer -> outer.path.equals(term.path)))
            .toList(),
        "/**");
  }

  @Override
  public void resources(Function<ServerRequest, Optional<Resource>> lookup) {
    add(both(nesting.element(), List.of(OPAQUE)), "/**");
  }

  @Override
  public void attributes(Map<String, Object> attributes) {}

  @Override
  public void unknown(RouterFunction<?> function) {
    if (!(function instanceof PartRoutes)) {
      add(both(nesting.element(), List.of(OPAQUE)), "/**");
    }
  }

  /** Turns a predicate into its alternatives. */
  private static final class Terms implements RequestPredicates.Visitor {
    final Deque<List<Term>> read = new ArrayDeque<>();

    private void condition(String text) {
      read.push(List.of(new Term("", Set.of(), text)));
    }

    @Override
    public void method(Set<HttpMethod> methods) {
      read.push(
          List.of(
              new Term(
                  "", methods.stream().map(HttpMethod::name).collect(Collectors.toSet()), "")));
    }

    @Override
    public void path(String pattern) {
      read.push(List.of(new Term(pattern, Set.of(), "")));
    }

    @Override
    @SuppressWarnings({"deprecation", "removal"}) // Spring 6 still calls it
    public void pathExtension(String extension) {
      condition("." + extension);
    }

    @Override
    public void header(String name, String value) {
      condition(name + ": " + value);
    }

    @Override
    public void param(String name, String value) {
      condition(name + "=" + value);
    }

    @Override
    public void version(String version) {
      condition("version " + version);
    }

    @Override
    public void startAnd() {}

    @Override
    public void and() {}

    @Override
    public void endAnd() {
      List<Term> second = read.pop();
      read.push(both(read.pop(), second));
    }

    @Override
    public void startOr() {}

    @Override
    public void or() {}

    @Override
    public void endOr() {
      read.push(Stream.concat(read.pop().stream(), read.pop().stream()).toList());
    }

    @Override
    public void startNegate() {}

    @Override
    public void endNegate() {
      read.pop();
      condition(UNKNOWN);
    }

    @Override
    public void unknown(RequestPredicate predicate) {
      condition(UNKNOWN);
    }
  }
}
