package dev.mortise.tests.libraries.plugins;

import com.zaxxer.hikari.HikariDataSource;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;

@Library(
    name = "HikariCP",
    jars = {"HikariCP", "h2"})
@Export(Work.class)
public class UsesHikari implements Work, AutoCloseable {
  private final HikariDataSource pool = new HikariDataSource();

  public UsesHikari() {
    pool.setJdbcUrl("jdbc:h2:mem:own");
  }

  @Override
  public String run(Ports ports) throws Exception {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("select lower('MORTISE')")) {
      return rows.next() ? rows.getString(1) : "no row";
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
