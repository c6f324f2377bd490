package dev.mortise.bridge.boot;

import dev.mortise.container.CompositionContainer;
import dev.mortise.management.Management;
import dev.mortise.plugin.DirectoryCatalog;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Actuator's endpoint. It is read-only unless the application's access setting says otherwise. */
@Endpoint(id = "mortise", defaultAccess = Access.READ_ONLY)
final class MortiseEndpoint {
  /** Defines the endpoint where Actuator is present. */
  @ConditionalOnClass(Endpoint.class)
  static final class Definition {
    private Definition() {}

    @Bean
    static MortiseEndpoint mortiseEndpoint(BeanFactory beans) {
      return new MortiseEndpoint(beans);
    }
  }

  private final BeanFactory beans;

  private MortiseEndpoint(BeanFactory beans) {
    this.beans = beans;
  }

  private Management host() {
    return Management.of(
        beans.getBean(CompositionContainer.class),
        beans.getBeanProvider(DirectoryCatalog.class).stream().toArray(DirectoryCatalog[]::new));
  }

  @ReadOperation
  public Map<String, Object> view() {
    Management host = host();
    Map<String, Object> view = new LinkedHashMap<>();
    view.put("plugins", host.getPlugins());
    view.put("parts", host.getParts());
    view.put("problems", host.getProblems());
    view.put("waitingFor", host.getWaitingFor());
    view.put("uncollectedLoaders", host.getUncollectedLoaders());
    return view;
  }

  @WriteOperation
  public Map<String, Object> refresh() {
    host().refresh();
    return view();
  }

  /** A refusal is an answer, as Boot's error page would leave its reason out. */
  @WriteOperation
  public WebEndpointResponse<Map<String, Object>> setEnabled(@Selector String id, boolean enabled) {
    try {
      if (enabled) {
        host().enable(id);
      } else {
        host().disable(id);
      }
      return new WebEndpointResponse<>(view());
    } catch (IllegalArgumentException | IllegalStateException e) {
      return new WebEndpointResponse<>(
          Map.of("error", String.valueOf(e.getMessage())),
          e instanceof IllegalArgumentException ? 404 : 409);
    }
  }
}
