package dev.mortise.internal.classloading;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a plug-in's JDBC drivers while one thread starts them, so that another waits and
 * does not miss them. It is defined by the plug-in's loader, as {@code DriverManager} shows a
 * caller only the drivers that its loader sees; so it uses no other class of Mortise's.
 */
public final class PendingDrivers implements Driver, Runnable {
  private static final long PATIENCE_MILLIS = 1_000;

  /**
   * The threads that are asking the real drivers, and meet this again if it is still registered.
   */
  private final Set<Thread> passingOn = ConcurrentHashMap.newKeySet();

  private @Nullable Runnable start;
  private boolean replaced;

  public PendingDrivers(Runnable start) {
    this.start = start;
  }

  @Override
  public void run() {
    awaitDrivers();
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
  private boolean awaitDrivers() {
    return !isWithinADriver() && startOrWait();
  }

  private synchronized boolean startOrWait() {
    Runnable first = start;
    start = null;
    if (first != null) {
      try {
        first.run();
      } finally {
        replaced = true;
        deregister();
      }
    }
    return replaced;
  }

  /** That takes a lock of the JDK, which another plug-in's driver keeps if it hangs as it goes. */
  private void deregister() {
    Runnable work =
        () -> {
          try {
            DriverManager.deregisterDriver(this);
          } catch (SQLException e) {
            throw new IllegalStateException(e);
          }
        };
    Thread thread = new Thread(null, work, "mortise-drivers", 0, false);
    thread.setDaemon(true);
    thread.start();
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether this thread is to ask the real drivers; if so, it must leave the set again. */
  private boolean passesOn() {
    return awaitDrivers() && passingOn.add(Thread.currentThread());
  }

  @Override
  public @Nullable Connection connect(String url, Properties info) throws SQLException {
    if (!passesOn()) {
      return null;
    }
    try {
      return DriverManager.getConnection(url, info);
    } finally {
      passingOn.remove(Thread.currentThread());
    }
  }

  private @Nullable Driver driverFor(String url) throws SQLException {
    if (!passesOn()) {
      return null;
    }
    try {
      return DriverManager.getDriver(url);
    } finally {
      passingOn.remove(Thread.currentThread());
    }
  }

  @Override
  public boolean acceptsURL(String url) throws SQLException {
    return driverFor(url) != null;
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, Properties info) throws SQLException {
    Driver driver = driverFor(url);
    return driver == null ? new DriverPropertyInfo[0] : driver.getPropertyInfo(url, info);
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
