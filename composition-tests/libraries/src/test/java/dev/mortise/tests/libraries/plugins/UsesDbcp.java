package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.commons.dbcp2.BasicDataSource;

@Library(
    name = "Commons DBCP",
    jars = {"commons-dbcp2", "commons-pool2", "commons-logging", "h2"})
@Export(Work.class)
public class UsesDbcp implements Work, AutoCloseable {
  private final BasicDataSource pool = new BasicDataSource();

  public UsesDbcp() {
    pool.setUrl("jdbc:h2:mem:own");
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
  public void close() throws SQLException {
    pool.close();
  }
}
