package dev.mortise.bridge.spring;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/**
 * The requests that something answers. It is plain data, so it can be asked when that has closed.
 *
 * @param methods none stands for all
 * @param conditions whatever else must fit, such as parameters; empty if nothing must
 * @param handler words for what answers
 */
record Route(
    PathPattern pattern,
    Set<String> methods,
    String conditions,
    String handler,
    @Nullable RequestMappingInfo info) {
  static final Set<String> READING = Set.of("GET");
  static final Comparator<Route> MOST_SPECIFIC_FIRST =
      Comparator.comparing(Route::pattern, PathPattern.SPECIFICITY_COMPARATOR);

  /** Returns none for a pattern that only the older path matcher can read. */
  static Stream<Route> of(String pattern, Set<String> methods, String conditions, String handler) {
    try {
      PathPatternParser parser = PathPatternParser.defaultInstance;
      return Stream.of(
          new Route(
              parser.parse(pattern.startsWith("/") ? pattern : "/" + pattern),
              methods,
              conditions,
              handler,
              null));
    } catch (PatternParseException e) {
      return Stream.empty();
    }
  }

  static Stream<Route> of(HandlerMapping mapping) {
    if (mapping instanceof RequestMappingInfoHandlerMapping annotated) {
      return annotated.getHandlerMethods().entrySet().stream()
          .flatMap(each -> of(each.getKey(), each.getValue().toString()));
    }
    if (mapping instanceof AbstractUrlHandlerMapping urls) {
      return urls.getHandlerMap().keySet().stream()
          .flatMap(pattern -> of(pattern, READING, "", "a resource or view handler"));
    }
    RouterFunction<?> function =
        mapping instanceof RouterFunctionMapping functions ? functions.getRouterFunction() : null;
    return function == null ? Stream.empty() : FunctionRoutes.of(function).stream();
  }

  private static Stream<Route> of(RequestMappingInfo info, String handler) {
    Set<String> methods =
        info.getMethodsCondition().getMethods().stream()
            .map(Enum::name)
            .collect(Collectors.toSet());
    // Its text is all that Spring 6 and 7 have in common: {GET [/path], params [...], version ...}
    String text = info.toString();
    int end = text.indexOf("], ", text.indexOf("[/"));
    return info.getPatternValues().stream()
        .flatMap(
            pattern ->
                of(
                    pattern,
                    methods,
                    end < 0 ? "" : text.substring(end + 3, text.length() - 1),
                    handler))
        .map(route -> new Route(route.pattern, methods, route.conditions, handler, info));
  }

  static PathContainer pathOf(HttpServletRequest request) {
    return (ServletRequestPathUtils.hasParsedRequestPath(request)
            ? ServletRequestPathUtils.getParsedRequestPath(request)
            : ServletRequestPathUtils.parseAndCache(request))
        .pathWithinApplication();
  }

  boolean takesMethodOf(HttpServletRequest request) {
    String asked =
        CorsUtils.isPreFlightRequest(request)
            ? request.getHeader("Access-Control-Request-Method")
            : request.getMethod();
    return methods.isEmpty()
        || methods.contains(asked)
        || (asked.equals("HEAD") && methods.contains("GET"));
  }

  boolean mayFitTheRest(HttpServletRequest request) {
    return conditions.isEmpty() || info == null || info.getMatchingCondition(request) != null;
  }

  /** Returns whether this takes a request before another route that fits it too. */
  boolean precedes(Route other) {
    int order = MOST_SPECIFIC_FIRST.compare(this, other);
    return order < 0 || (order == 0 && (other.conditions.isEmpty() || !conditions.isEmpty()));
  }

  boolean isCatchAll() {
    return shape().equals("/**");
  }

  boolean clashesWith(Route other) {
    return shape().equals(other.shape())
        && conditions.equals(other.conditions)
        && !conditions.equals(FunctionRoutes.UNKNOWN)
        && (methods.isEmpty()
            || other.methods.isEmpty()
            || !Collections.disjoint(methods, other.methods));
  }

  /** Returns the pattern without the names of its variables. */
  private String shape() {
    return pattern
        .getPatternString()
        .replaceAll("\\{\\*\\w+}", "**")
        .replaceAll("\\{[\\w-]+}", "*")
        .replaceAll("\\{[\\w-]+:", "{:");
  }

  @Override
  public String toString() {
    return (String.join(",", new TreeSet<>(methods)) + " " + pattern).strip()
        + " ("
        + handler
        + ")";
  }
}
