package dev.mortise.internal.unloading;

import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;

/**
 * Deregisters a plug-in's JDBC drivers. {@link DriverManager} allows that only to code of the
 * driver's own loader, so a copy of this class is defined there. It must use the JDK alone.
 */
public final class DriverRelease {
  private DriverRelease() {}

  public static void run() throws SQLException {
    // Listing can itself initialize, and so register, the plug-in's copy of a driver that the host
    // has.
    for (int pass = 0; pass < 2; pass++) {
      for (Driver driver : Collections.list(DriverManager.getDrivers())) {
        if (driver.getClass().getClassLoader() == DriverRelease.class.getClassLoader()) {
          DriverManager.deregisterDriver(driver);
        }
      }
    }
  }
}
