package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

@Library(
    name = "Hibernate",
    jars = {
      "hibernate-core",
      "hibernate-models",
      "jakarta.persistence-api",
      "jakarta.transaction-api",
      "jboss-logging",
      "byte-buddy",
      "antlr4-runtime",
      "jaxb-",
      "jakarta.xml.bind-api",
      "jakarta.activation-api",
      "txw2",
      "istack",
      "h2"
    })
@Export(Work.class)
public class UsesHibernate implements Work, AutoCloseable {
  @Entity(name = "Item")
  public static class Item {
    @Id public String name = "";
  }

  private final SessionFactory sessions =
      new Configuration()
          .addAnnotatedClass(Item.class)
          .setProperty("jakarta.persistence.jdbc.url", "jdbc:h2:mem:own")
          .setProperty("hibernate.hbm2ddl.auto", "create")
          .buildSessionFactory();

  @Override
  public String run(Ports ports) throws Exception {
    Item item = new Item();
    item.name = TEXT;
    sessions.inTransaction(session -> session.persist(item));
    return sessions.fromTransaction(
        session -> session.createQuery("from Item", Item.class).getSingleResult().name);
  }

  @Override
  public void close() {
    sessions.close();
  }
}
