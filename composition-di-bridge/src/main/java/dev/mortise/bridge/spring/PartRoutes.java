package dev.mortise.bridge.spring;

import dev.mortise.Handle;
import dev.mortise.bridge.internal.HeldParts;
import java.util.List;
import java.util.Optional;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/** Routes requests to the functions that parts export, unless the host has a better route. */
final class PartRoutes implements RouterFunction<ServerResponse> {
  private final HeldParts<?> parts;
  private final ModuleWeb web;

  private PartRoutes(HeldParts<?> parts, ModuleWeb web) {
    this.parts = parts;
    this.web = web;
  }

  static void define(FollowedTypes types, ModuleWeb web) {
    types.define(
        "routes", PartRoutes.class, new PartRoutes(types.partsOf(RouterFunction.class), web));
  }

  /** Spring Security asks this too, so it holds nothing when it returns. */
  @Override
  public Optional<HandlerFunction<ServerResponse>> route(ServerRequest request) {
    try (Handle<? extends List<?>> held = parts.hold()) {
      return find(held.get(), request).map(found -> this::handle);
    }
  }

  private Optional<HandlerFunction<?>> find(List<?> functions, ServerRequest request) {
    for (Object each : functions) {
      RouterFunction<?> function = (RouterFunction<?>) each;
      if (FunctionRoutes.of(function).stream().anyMatch(route -> takes(route, request))) {
        Optional<? extends HandlerFunction<?>> handler = function.route(request);
        if (handler.isPresent()) {
          return Optional.of(handler.get());
        }
      }
    }
    return Optional.empty();
  }

  private boolean takes(Route route, ServerRequest request) {
    return route.pattern().matches(Route.pathOf(request.servletRequest()))
        && !web.leavesToTheHost(route, request.servletRequest());
  }

  /** The response is written after this returns, so the parts are held until the request ends. */
  private ServerResponse handle(ServerRequest request) throws Exception {
    Handle<? extends List<?>> held = parts.hold();
    RequestContextHolder.currentRequestAttributes()
        .registerDestructionCallback(
            held.getClass().getName() + System.identityHashCode(held),
            held::close,
            RequestAttributes.SCOPE_REQUEST);
    Optional<HandlerFunction<?>> handler = find(held.get(), request);
    return handler.isPresent() ? handler.get().handle(request) : ServerResponse.notFound().build();
  }
}
