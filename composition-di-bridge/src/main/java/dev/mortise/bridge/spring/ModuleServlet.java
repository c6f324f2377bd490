package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.http.server.PathContainer;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;

/** Dispatches the requests that the host's servlet hands to one version of a plug-in. */
@SuppressWarnings("serial") // it is never serialized
final class ModuleServlet extends DispatcherServlet {
  final List<Route> routes = new ArrayList<>();

  private final ClassLoader loader;
  private final List<HandlerMapping> mappings = new ArrayList<>();
  private final HandlerMapping resources;
  private final List<Route> ofResources = new ArrayList<>();

  ModuleServlet(ModuleContext module, WebApplicationContext host) {
    super((WebApplicationContext) module.beans);
    loader = module.annotated.getClassLoader();
    resources = module.beans.getBean("resourceHandlerMapping", HandlerMapping.class);
    mappings.addAll(module.beans.getBeansOfType(HandlerMapping.class).values());
    mappings.remove(resources);
    AnnotationAwareOrderComparator.sort(mappings);
    mappings.stream().flatMap(Route::of).forEach(routes::add);

    Route.of(resources).filter(route -> !route.isCatchAll()).forEach(ofResources::add);
    for (String file : module.files.namesIn(ModuleMvc.STATIC)) {
      // A name with a pattern's signs in it is matched by any character in their place.
      String path = file.substring(ModuleMvc.STATIC.length()).replaceAll("[{}*]", "?");
      Route.of(path, Route.READING, "", "the file " + file).forEach(ofResources::add);
    }
    routes.addAll(ofResources);

    setPublishContext(false);
    setPublishEvents(false);
    try {
      init(new Config(module.name(), Objects.requireNonNull(host.getServletContext())));
    } catch (ServletException e) {
      throw new CompositionException("Its servlet cannot start: " + e, e);
    }
  }

  /**
   * A path that is right for another method or media type counts, so that the client is told so.
   */
  boolean answers(HttpServletRequest request) {
    try {
      return getHandler(request) != null;
    } catch (Exception toBeHandledWhenItIsServed) {
      return true;
    }
  }

  @Nullable CorsConfiguration corsOf(HttpServletRequest request) {
    try {
      HandlerExecutionChain chain = CorsUtils.isCorsRequest(request) ? getHandler(request) : null;
      for (Object each : chain == null ? List.of() : chain.getInterceptorList()) {
        if (each instanceof CorsConfigurationSource source) {
          return source.getCorsConfiguration(request);
        }
      }
      return null;
    } catch (Exception toBeHandledWhenItIsServed) {
      return null;
    }
  }

  @Override
  protected @Nullable HandlerExecutionChain getHandler(HttpServletRequest request)
      throws Exception {
    PathContainer path = Route.pathOf(request);
    for (HandlerMapping mapping : mappings) {
      HandlerExecutionChain chain = mapping.getHandler(request);
      if (chain != null) {
        return chain;
      }
    }
    return ofResources.stream().anyMatch(route -> route.pattern().matches(path))
        ? resources.getHandler(request)
        : null;
  }

  void serve(HttpServletRequest request, HttpServletResponse response)
      throws ServletException, IOException {
    ContextLoaderSwitch switched = new ContextLoaderSwitch(loader);
    Object hosts = request.getAttribute(WEB_APPLICATION_CONTEXT_ATTRIBUTE);
    try {
      doService(request, response);
    } catch (ServletException | IOException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new ServletException("Request processing failed: " + e, e);
    } finally {
      request.setAttribute(WEB_APPLICATION_CONTEXT_ATTRIBUTE, hosts);
      switched.undo();
    }
  }

  private record Config(String getServletName, ServletContext getServletContext)
      implements ServletConfig {
    @Override
    public @Nullable String getInitParameter(String name) {
      return null;
    }

    @Override
    public Enumeration<String> getInitParameterNames() {
      return Collections.emptyEnumeration();
    }
  }
}
