package dev.mortise.bridge.spring;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.jdbc.core.JdbcOperations;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcOperations;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.JpaVendorAdapter;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.context.request.WebRequestInterceptor;

/** Gives a plug-in that has entities a persistence unit of its own, over the host's database. */
final class ModuleJpa {
  private static final String FACTORY = "entityManagerFactory";
  private static final String SCHEMA = "hibernate.hbm2ddl.auto";
  private static final String OWN = "spring.jpa.properties.";

  private ModuleJpa() {}

  static void addTo(ModuleContext module, ApplicationContext host, ModuleFeatures features) {
    if (module.namesOf(EntityManagerFactory.class).length == 0
        && module.namesOf(AbstractEntityManagerFactoryBean.class).length == 0) {
      if (!hasEntities(module)) {
        return;
      }
      features.define(
          FACTORY, LocalContainerEntityManagerFactoryBean.class, () -> factory(module, host));
      addOwnDataSource(module, features);
    }
    module.beans.getBeanFactory().addBeanPostProcessor(new SchemaAction(module));
    module.hostBeans.hide(
        EntityManagerFactory.class,
        EntityManager.class,
        TransactionManager.class,
        TransactionOperations.class);
    if (module.namesOf(TransactionManager.class).length == 0) {
      features.define(
          "transactionManager",
          JpaTransactionManager.class,
          () -> new JpaTransactionManager(module.beans.getBean(EntityManagerFactory.class)));
    }
    features.defineIfAbsent(
        "transactionTemplate",
        TransactionTemplate.class,
        () -> new TransactionTemplate(module.beans.getBean(PlatformTransactionManager.class)));
  }

  /**
   * With the host's own object, a transaction of the host could not begin inside one of the
   * plug-in. So the templates must be the plug-in's too, or they would not take part in its
   * transactions.
   */
  private static void addOwnDataSource(ModuleContext module, ModuleFeatures features) {
    if (module.namesOf(DataSource.class).length == 0) {
      features.define(
          "dataSource",
          DataSource.class,
          () -> new DelegatingDataSource(module.hostBeans.getBean(DataSource.class)));
      module.beans.getBeanDefinition("dataSource").setPrimary(true);
    }
    module.hostBeans.hide(
        JdbcOperations.class, NamedParameterJdbcOperations.class, JdbcClient.class);
    Supplier<DataSource> source = () -> module.beans.getBean(DataSource.class);
    features.defineIfAbsent(
        "jdbcTemplate", JdbcTemplate.class, () -> new JdbcTemplate(source.get()));
    features.defineIfAbsent(
        "namedParameterJdbcTemplate",
        NamedParameterJdbcTemplate.class,
        () -> new NamedParameterJdbcTemplate(source.get()));
    features.defineIfAbsent("jdbcClient", JdbcClient.class, () -> JdbcClient.create(source.get()));
  }

  /** Keeps the plug-in's entities open for a whole request, if the host does so with its own. */
  static List<WebRequestInterceptor> openInView(ModuleContext module, ApplicationContext host) {
    List<WebRequestInterceptor> interceptors = new ArrayList<>();
    if (host.getBeanNamesForType(OpenEntityManagerInViewInterceptor.class, true, false).length
        > 0) {
      for (EntityManagerFactory factory :
          module.beans.getBeansOfType(EntityManagerFactory.class).values()) {
        var interceptor = new OpenEntityManagerInViewInterceptor();
        interceptor.setEntityManagerFactory(factory);
        interceptors.add(interceptor);
      }
    }
    return interceptors;
  }

  /** The rows must outlast a version, also if a builder of the host has made the factory. */
  private record SchemaAction(ModuleContext module) implements BeanPostProcessor {
    private static final String SETTING = "spring.jpa.hibernate.ddl-auto";

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
      if (bean instanceof AbstractEntityManagerFactoryBean factory
          && module.settings.getProperty(OWN + SCHEMA) == null) {
        Map<String, Object> properties = factory.getJpaPropertyMap();
        properties.computeIfPresent(
            SCHEMA,
            (key, action) ->
                action.toString().matches("create.*|drop.*|truncate") ? "update" : action);
        if (module.settings.getProperty(SETTING) != null) {
          properties.put(SCHEMA, module.beans.getEnvironment().getRequiredProperty(SETTING));
        }
      }
      return bean;
    }
  }

  private static boolean hasEntities(ModuleContext module) {
    var scanner =
        new ClassPathScanningCandidateComponentProvider(false, module.beans.getEnvironment());
    scanner.setResourceLoader(module.files);
    scanner.addIncludeFilter(new AnnotationTypeFilter(Entity.class, false));
    return !scanner.findCandidateComponents(module.annotated.getPackageName()).isEmpty();
  }

  private static LocalContainerEntityManagerFactoryBean factory(
      ModuleContext module, ApplicationContext host) {
    var factory = new LocalContainerEntityManagerFactoryBean();
    factory.setDataSource(module.beans.getBean(DataSource.class));
    factory.setPackagesToScan(module.annotated.getPackageName());
    factory.setPersistenceUnitName(module.name());
    factory.setJpaVendorAdapter(
        host.getBeanProvider(JpaVendorAdapter.class).getIfUnique(HibernateJpaVendorAdapter::new));
    Map<String, Object> properties = factory.getJpaPropertyMap();
    if (host.containsBean("&" + FACTORY)
        && host.getBean("&" + FACTORY) instanceof AbstractEntityManagerFactoryBean hosts) {
      properties.putAll(hosts.getJpaPropertyMap());
      properties
          .entrySet()
          .removeIf(
              each ->
                  !(each.getValue() instanceof String)
                      || each.getKey().contains("schema-generation"));
    }

    for (String key : module.settings.stringPropertyNames()) {
      if (key.startsWith(OWN)) {
        properties.put(
            key.substring(OWN.length()), module.beans.getEnvironment().getRequiredProperty(key));
      }
    }

    return factory;
  }
}
