package dev.mortise.sample.views;

import dev.mortise.Eager;
import dev.mortise.Exclusive;
import dev.mortise.Export;
import dev.mortise.ImportingConstructor;
import dev.mortise.PluginContext;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Counts in memory, and saves in the background. H2 locks its file, so this is exclusive. */
@Export
@Eager
@Exclusive
public final class Counter implements AutoCloseable {
  record Settings(Duration saveEvery) {}

  private final AtomicLong count = new AtomicLong();
  private final ScheduledExecutorService job = Executors.newSingleThreadScheduledExecutor();
  private final Connection database;

  @ImportingConstructor
  Counter(PluginContext plugin) throws SQLException {
    long millis = Math.max(1, plugin.settings(Settings.class).saveEvery().toMillis());
    Path file = plugin.dataFolder().resolve("views");
    database = DriverManager.getConnection("jdbc:h2:" + file + ";DB_CLOSE_ON_EXIT=FALSE");
    try (Statement sql = database.createStatement()) {
      sql.execute("create table if not exists views(total bigint) as select 0");
      try (ResultSet row = sql.executeQuery("select total from views")) {
        count.set(row.next() ? row.getLong(1) : 0);
      }
    }
    var unused = job.scheduleWithFixedDelay(this::save, millis, millis, TimeUnit.MILLISECONDS);
  }

  long next() {
    return count.incrementAndGet();
  }

  private void save() {
    try (Statement sql = database.createStatement()) {
      sql.execute("update views set total = " + count.get());
    } catch (SQLException e) {
      System.err.println("The page views cannot be saved: " + e);
    }
  }

  @Override
  public void close() throws SQLException {
    try (database) {
      job.execute(this::save);
      job.shutdown();
      job.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
