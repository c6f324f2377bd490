package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Handle;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.server.PathContainer;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.cors.PreFlightRequestHandler;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** The host's handler mapping for the routes of all {@link SpringPlugin}s. */
final class ModuleWeb implements HandlerMapping, Ordered {
  static final String NAME = "mortiseModuleRoutes";
  private static final String RUNNING = ModuleWeb.class.getName() + ".running";

  private record Candidate(String name, Route route) {}

  private final ModuleHost host;
  private final WebApplicationContext context;
  private volatile @Nullable List<Route> ofHost;

  private ModuleWeb(ModuleHost host, WebApplicationContext context) {
    this.host = host;
    this.context = context;
  }

  /** A context without any mapping gets Spring's default ones, which this must not displace. */
  static @Nullable ModuleWeb of(ModuleHost host) {
    DefaultListableBeanFactory factory = host.session.factory;
    if (!(host.context instanceof WebApplicationContext context)
        || factory.getBeanNamesForType(RequestMappingHandlerMapping.class, true, false).length
            == 0) {
      return null;
    }
    ModuleWeb web = new ModuleWeb(host, context);
    factory.registerBeanDefinition(
        NAME, SpringSession.ownDefinition(new RootBeanDefinition(ModuleWeb.class, () -> web)));
    return web;
  }

  GenericApplicationContext newContext(DefaultListableBeanFactory factory) {
    GenericWebApplicationContext own = new GenericWebApplicationContext(factory);
    own.setServletContext(context.getServletContext());
    return own;
  }

  /** Adds Spring MVC to a context whose own beans are defined, if it has anything to serve. */
  void prepare(ModuleContext module) {
    if (ModuleWarnings.hasWebBeans(module) || !module.files.namesIn(ModuleMvc.STATIC).isEmpty()) {
      ModuleMvc.addTo(module, context);
    }
  }

  /** Makes the routes of a context that has started known, unless one of them is taken. */
  void serve(ModuleContext module) {
    if (module.namesOf(ModuleMvc.class).length == 0) {
      return;
    }
    ModuleServlet servlet = new ModuleServlet(module, context);
    ofHost = null;
    synchronized (this) {
      for (Route route : servlet.routes) {
        requireFree(route, routesOfHost(), "the host");
        if ((route.methods().isEmpty() || route.methods().contains("GET"))
            && isStaticFile(route.pattern().getPatternString())) {
          throw clash(route, "a static file", "the host");
        }
      }
      for (ModuleContext other : host.current(module.session)) {
        ModuleServlet theirs = other.servlet;
        if (theirs != null && !other.key().equals(module.key())) {
          servlet.routes.forEach(route -> requireFree(route, theirs.routes, other));
        }
      }
      module.servlet = servlet;
    }
  }

  private static void requireFree(Route route, List<Route> taken, Object owner) {
    for (Route other : taken) {
      if (route.clashesWith(other)) {
        throw clash(route, other, owner);
      }
    }
  }

  private static CompositionException clash(Route route, Object other, Object owner) {
    return new CompositionException(
        "Its route " + route + " clashes with " + other + " of " + owner + ".");
  }

  /** Looks where Boot does. */
  private boolean isStaticFile(String path) {
    return path.contains(".")
        && !path.contains("..")
        && Stream.of("static", "public", "resources", "META-INF/resources")
            .anyMatch(
                folder ->
                    new ClassPathResource(folder + path, host.session.factory.getBeanClassLoader())
                        .isReadable());
  }

  private List<Route> routesOfHost() {
    List<Route> routes = ofHost;
    if (routes == null) {
      routes =
          context.getBeansOfType(HandlerMapping.class).values().stream()
              .flatMap(Route::of)
              .toList();
      ofHost = routes;
    }
    return routes;
  }

  /** Returns whether the host has a better route for a request than one whose path fits it. */
  boolean leavesToTheHost(Route route, HttpServletRequest request) {
    PathContainer path = Route.pathOf(request);
    boolean fits = route.takesMethodOf(request);
    return routesOfHost().stream()
            .anyMatch(
                own ->
                    own.pattern().matches(path)
                        && (fits
                            ? own.takesMethodOf(request)
                                && own.mayFitTheRest(request)
                                && own.precedes(route)
                            : !own.isCatchAll()))
        || (route.pattern().hasPatternSyntax() && isStaticFile(path.value()));
  }

  /** Spring Security asks this too, so it holds nothing when it returns. */
  @Override
  public @Nullable HandlerExecutionChain getHandler(HttpServletRequest request) {
    if (request.getDispatcherType() == DispatcherType.ASYNC
        && request.getAttribute(RUNNING) instanceof Running running
        && running.uri.equals(request.getRequestURI())) {
      return new HandlerExecutionChain(running);
    }
    for (Candidate candidate :
        host.versions.isEmpty() || host.session.isClosed()
            ? List.<Candidate>of()
            : candidatesFor(request)) {
      try (Handle<List<SpringModule>> held = host.hold(candidate.name)) {
        ModuleServlet servlet = servletFor(candidate.route, held.get());
        if (servlet != null && servlet.answers(request)) {
          return new HandlerExecutionChain(new Dispatch(candidate, servlet.corsOf(request)));
        }
      }
    }
    return null;
  }

  private List<Candidate> candidatesFor(HttpServletRequest request) {
    PathContainer path = Route.pathOf(request);
    Set<Candidate> candidates = new LinkedHashSet<>();
    for (ModuleContext version : host.versions) {
      ModuleServlet servlet = version.servlet;
      for (Route route : servlet == null ? List.<Route>of() : servlet.routes) {
        if (route.pattern().matches(path) && !leavesToTheHost(route, request)) {
          candidates.add(new Candidate(version.name(), route));
        }
      }
    }
    return candidates.stream()
        .sorted(
            Comparator.comparing((Candidate each) -> !each.route.takesMethodOf(request))
                .thenComparing(Candidate::route, Route.MOST_SPECIFIC_FIRST)
                .thenComparing(each -> each.route.conditions().isEmpty()))
        .toList();
  }

  /** Several plug-ins may have a class of the same name. */
  private static @Nullable ModuleServlet servletFor(Route route, List<SpringModule> modules) {
    List<ModuleServlet> servlets =
        modules.stream().flatMap(module -> Stream.ofNullable(module.context().servlet)).toList();
    return servlets.stream()
        .filter(
            servlet ->
                servlet.routes.stream()
                    .anyMatch(
                        own ->
                            own.pattern().equals(route.pattern())
                                && own.methods().equals(route.methods())
                                && own.conditions().equals(route.conditions())))
        .findFirst()
        .orElse(null);
  }

  @Override
  public boolean usesPathPatterns() {
    return true;
  }

  /** Before the host's own, which would refuse another method on one of their paths. */
  @Override
  public int getOrder() {
    return -2;
  }

  private final class Dispatch
      implements HttpRequestHandler, CorsConfigurationSource, PreFlightRequestHandler {
    private final Candidate candidate;
    private final @Nullable CorsConfiguration cors;

    Dispatch(Candidate candidate, @Nullable CorsConfiguration cors) {
      this.candidate = candidate;
      this.cors = cors;
    }

    @Override
    public @Nullable CorsConfiguration getCorsConfiguration(HttpServletRequest request) {
      return cors;
    }

    @Override
    public void handlePreFlight(HttpServletRequest request, HttpServletResponse response)
        throws ServletException, IOException {
      handleRequest(request, response);
    }

    /** A swap may have come since the route was found, so it is looked for once more if need be. */
    @Override
    public void handleRequest(HttpServletRequest request, HttpServletResponse response)
        throws ServletException, IOException {
      Handle<List<SpringModule>> held = host.hold(candidate.name);
      ModuleServlet servlet = servletFor(candidate.route, held.get());
      if (servlet == null) {
        held.close();
        HandlerExecutionChain again = getHandler(request);
        if (again == null) {
          response.sendError(HttpServletResponse.SC_NOT_FOUND);
        } else {
          ((HttpRequestHandler) again.getHandler()).handleRequest(request, response);
        }
        return;
      }
      try {
        servlet.serve(request, response);
      } finally {
        if (request.isAsyncStarted()) {
          Running running = new Running(servlet, request.getRequestURI(), held);
          request.setAttribute(RUNNING, running);
          request.getAsyncContext().addListener(running);
        } else {
          held.close();
        }
      }
    }
  }

  /**
   * A request that goes on after its thread has returned, and ends on the version that it began on.
   */
  private record Running(ModuleServlet servlet, String uri, Handle<?> held)
      implements HttpRequestHandler, AsyncListener {
    @Override
    public void handleRequest(HttpServletRequest request, HttpServletResponse response)
        throws ServletException, IOException {
      servlet.serve(request, response);
    }

    @Override
    public void onComplete(AsyncEvent event) {
      held.close();
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
      event.getAsyncContext().addListener(this);
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}
  }
}
