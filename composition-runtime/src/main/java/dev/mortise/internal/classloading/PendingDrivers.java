package dev.mortise.internal.classloading;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a plug-in's JDBC drivers while one thread starts them, so that another waits and
 * does not miss them. It is defined by the plug-in's loader, as {@code DriverManager} shows a
 * caller only the drivers that its loader sees; so it uses no other class of Mortise's.
 */
public final class PendingDrivers implements Driver, Runnable {
  private @Nullable Runnable start;
  private boolean replaced;

  public PendingDrivers(Runnable start) {
    this.start = start;
  }

  @Override
  public void run() {
    try {
      awaitDrivers();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns whether this thread is in the static initializer of a driver. */
  private static boolean isWithinADriver() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getMethodName().equals("<clinit>")
                            && Driver.class.isAssignableFrom(frame.getDeclaringClass())));
  }

  /**
   * A driver that is starting must neither wait for the others nor start them: they may need it.
   */
  private boolean awaitDrivers() throws SQLException {
    return !isWithinADriver() && startOrWait();
  }

  private synchronized boolean startOrWait() throws SQLException {
    Runnable first = start;
    start = null;
    if (first != null) {
      try {
        first.run();
      } finally {
        DriverManager.deregisterDriver(this);
        replaced = true;
      }
    }
    return replaced;
  }

  @Override
  public @Nullable Connection connect(String url, Properties info) throws SQLException {
    return awaitDrivers() ? DriverManager.getConnection(url, info) : null;
  }

  @Override
  public boolean acceptsURL(String url) throws SQLException {
    return awaitDrivers() && DriverManager.getDriver(url).acceptsURL(url);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, Properties info) throws SQLException {
    return awaitDrivers()
        ? DriverManager.getDriver(url).getPropertyInfo(url, info)
        : new DriverPropertyInfo[0];
  }

  @Override
  public int getMajorVersion() {
    return 1;
  }

  @Override
  public int getMinorVersion() {
    return 0;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException();
  }
}
