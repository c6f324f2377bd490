package dev.mortise.bridge.spring;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.Map;
import javax.sql.DataSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.JpaVendorAdapter;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionTemplate;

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
    }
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
    // Under the same object, a transaction of the host could not begin inside one of the plug-in.
    factory.setDataSource(new DelegatingDataSource(module.beans.getBean(DataSource.class)));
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
    // The rows must outlast a version, whatever the host does with its own tables.
    properties.computeIfPresent(
        SCHEMA,
        (key, action) -> action.toString().matches("create.*|drop.*|truncate") ? "update" : action);
    for (String key : module.settings.stringPropertyNames()) {
      if (key.startsWith(OWN)) {
        properties.put(
            key.substring(OWN.length()), module.beans.getEnvironment().getRequiredProperty(key));
      }
    }
    if (module.settings.getProperty("spring.jpa.hibernate.ddl-auto") != null) {
      properties.put(
          SCHEMA,
          module.beans.getEnvironment().getRequiredProperty("spring.jpa.hibernate.ddl-auto"));
    }
    return factory;
  }
}
