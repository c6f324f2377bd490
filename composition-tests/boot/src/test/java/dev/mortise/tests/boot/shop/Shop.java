package dev.mortise.tests.boot.shop;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;

/** An application that uses much of Spring, and nothing of Mortise. */
@Configuration
@EnableAutoConfiguration
@EnableCaching
@EnableAsync
@EnableScheduling
public class Shop {
  public static class Prices {
    @Value("${shop.currency:EUR}")
    String currency;

    private int calls;

    @Cacheable("prices")
    public String look() {
      return ++calls + " " + currency;
    }
  }

  public record Client(Prices prices) {}

  public record ClientFactory(Prices prices) implements FactoryBean<Client> {
    @Override
    public Client getObject() {
      return new Client(prices);
    }

    @Override
    public Class<?> getObjectType() {
      return Client.class;
    }
  }

  public static class Basket {
    public int size() {
      return 0;
    }
  }

  public record Till(
      Client client,
      Basket basket,
      Optional<Runnable> absent,
      ObjectProvider<Prices> later,
      List<CacheManager> caches,
      Map<String, Prices> byName,
      ApplicationEventPublisher events) {}

  @Bean
  Prices prices() {
    return new Prices();
  }

  @Bean
  static ClientFactory client(Prices prices) {
    return new ClientFactory(prices);
  }

  @Bean
  @RequestScope
  Basket basket() {
    return new Basket();
  }

  @Bean
  Till till(
      Client client,
      Basket basket,
      Optional<Runnable> absent,
      ObjectProvider<Prices> later,
      List<CacheManager> caches,
      Map<String, Prices> byName,
      ApplicationEventPublisher events) {
    return new Till(client, basket, absent, later, caches, byName, events);
  }

  @Bean
  @Lazy
  StringBuilder neverAskedFor() {
    return new StringBuilder();
  }

  @RestController
  public static class Counter {
    private final Prices prices;

    Counter(Prices prices) {
      this.prices = prices;
    }

    @GetMapping("/price")
    String price() {
      return prices.look();
    }
  }

  @Configuration
  @ConditionalOnExpression("'${starters:}'.contains('security')")
  @EnableMethodSecurity
  static class Secured {
    @Bean
    SecurityFilterChain chain(HttpSecurity http) throws Exception {
      return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
          .httpBasic(Customizer.withDefaults())
          .build();
    }
  }
}
