package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;

@Library(
    name = "H2",
    jars = {"h2"})
@Export(Work.class)
public class UsesH2 implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:h2:./own");
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("select lower('MORTISE')")) {
      return rows.next() ? rows.getString(1) : "no row";
    }
  }
}
