package dev.mortise.tests.libraries.plugins;

import com.mysql.cj.jdbc.AbandonedConnectionCleanupThread;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

@Library(
    name = "MySQL Connector/J",
    jars = {"mysql-connector-j"})
@Export(Work.class)
public class UsesMySql implements Work, AutoCloseable {

  @Override
  public String run(Ports ports) throws Exception {
    try (Connection connection =
        DriverManager.getConnection(
            "jdbc:mysql://127.0.0.1:" + ports.hangsUp() + "/own", "user", "")) {
      return "connected: " + connection;
    } catch (SQLException e) {
      // The driver is the one that notices the server's hanging up.
      return e.getClass().getClassLoader() == getClass().getClassLoader()
              && e.getSQLState().startsWith("08")
          ? TEXT
          : e.toString();
    }
  }

  @Override
  public void close() {
    AbandonedConnectionCleanupThread.checkedShutdown();
  }
}
