package dev.mortise.bridge.spring;

import dev.mortise.Handle;
import dev.mortise.bridge.internal.HeldParts;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** Runs the interceptors that parts export. One request has the same ones from start to end. */
final class PartInterceptors implements AsyncHandlerInterceptor {
  private static final String ENTERED = PartInterceptors.class.getName();

  /**
   * The interceptors that have let a request pass, the last first.
   *
   * @param outer that of the dispatch which has forwarded to this one
   */
  private record Entered(
      Handle<?> held, Deque<HandlerInterceptor> passed, @Nullable Object outer) {}

  private interface Ending {
    void tell(HandlerInterceptor interceptor) throws Exception;
  }

  private final HeldParts<HandlerInterceptor> parts;

  private PartInterceptors(HeldParts<HandlerInterceptor> parts) {
    this.parts = parts;
  }

  static void define(FollowedTypes types) {
    types.define(
        "interceptors",
        MappedInterceptor.class,
        new MappedInterceptor(null, new PartInterceptors(types.partsOf(HandlerInterceptor.class))));
  }

  @Override
  public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
      throws Exception {
    Handle<List<HandlerInterceptor>> held = parts.hold();
    Entered entered = new Entered(held, new ArrayDeque<>(), request.getAttribute(ENTERED));
    request.setAttribute(ENTERED, entered);
    try {
      for (HandlerInterceptor each : held.get()) {
        if (!each.preHandle(request, response, handler)) {
          return false;
        }
        entered.passed.push(each);
      }
      return true;
    } finally {
      // Spring tells only those that have let the request pass of its end.
      if (entered.passed.size() < held.get().size()) {
        afterCompletion(request, response, handler, null);
      }
    }
  }

  @Override
  public void postHandle(
      HttpServletRequest request,
      HttpServletResponse response,
      Object handler,
      @Nullable ModelAndView view)
      throws Exception {
    for (HandlerInterceptor each : ((Entered) request.getAttribute(ENTERED)).passed) {
      each.postHandle(request, response, handler, view);
    }
  }

  @Override
  public void afterCompletion(
      HttpServletRequest request,
      HttpServletResponse response,
      Object handler,
      @Nullable Exception failure) {
    end(request, each -> each.afterCompletion(request, response, handler, failure));
  }

  @Override
  public void afterConcurrentHandlingStarted(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    end(
        request,
        each -> {
          if (each instanceof AsyncHandlerInterceptor async) {
            async.afterConcurrentHandlingStarted(request, response, handler);
          }
        });
  }

  private static void end(HttpServletRequest request, Ending ending) {
    Entered entered = (Entered) request.getAttribute(ENTERED);
    request.setAttribute(ENTERED, entered.outer);
    for (HandlerInterceptor each : entered.passed) {
      try {
        ending.tell(each);
      } catch (Exception | LinkageError e) {
        LoggerFactory.getLogger(MortiseSpring.class)
            .warn(
                "The interceptor {} failed at the end of a request", each.getClass().getName(), e);
      }
    }
    entered.held.close();
  }
}
