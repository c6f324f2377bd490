package dev.mortise.internal.archive;

import dev.mortise.internal.logging.Log;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * An owner-only folder for private copies. Its process holds a lock on a file in it, by which the
 * next host to start can tell a folder that a killed host left behind from one that is in use.
 */
public final class PrivateFolder implements AutoCloseable {
  private static final String PREFIX = "mortise-copies-";
  private static final String LOCK = "lock";
  private static final long SETTLING_MILLIS = 60_000;

  /**
   * Closing any channel to a file drops this process's lock on it, so our own are never opened
   * twice.
   */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private static final List<FileChannel> KEPT_OPEN = new CopyOnWriteArrayList<>();

  private final Path parent;
  private @Nullable Path folder;
  private @Nullable FileChannel lock;
  private int files;

  /** Makes nothing until a file is needed. */
  public PrivateFolder(@Nullable Path parent) {
    this.parent = parent != null ? parent : Path.of(System.getProperty("java.io.tmpdir"));
  }

  /** Returns an unused ASCII name in the folder. */
  public synchronized Path newFile() throws IOException {
    Path current = folder;
    // A cleaner of temporary files may have removed the folder under a long-running host.
    if (current == null || !current.toFile().isDirectory()) {
      close();
      current = create();
    }
    return current.resolve("plugin-" + ++files + ".jar");
  }

  private Path create() throws IOException {
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    // Not createTempDirectory, whose SecureRandom costs a cold JVM tens of milliseconds. Making a
    // folder fails if the name is taken, so a guessed name gains nothing.
    String name =
        PREFIX
            + Long.toString(System.currentTimeMillis(), 36)
            + "-"
            + Long.toString(System.nanoTime() >>> 1, 36);
    OWN.add(name);
    Path created = parent.resolve(name);
    if (parent.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createDirectory(
          created,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      Files.createDirectory(created);
    }
    folder = created;
    // Locked before it gets its name, so that no other host finds it unlocked.
    Path unnamed = created.resolve("new");
    lock = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      // Not lock(), which an interrupt would break.
      if (lock.tryLock() == null) {
        throw new IOException("The lock is taken");
      }
      Files.move(unnamed, created.resolve(LOCK));
    } catch (IOException noLocksHere) {
      Files.createFile(created.resolve("unlocked"));
    }
    return created;
  }

  /** Deletes the folders of this user's hosts that were killed. */
  public void clearAbandoned() {
    String[] names = parent.toFile().list();
    for (int i = 0; names != null && i < names.length; i++) {
      if (names[i].startsWith(PREFIX) && !OWN.contains(names[i])) {
        try {
          clearIfAbandoned(parent.resolve(names[i]));
        } catch (IOException notOurs) {
          // Another user's folder, or one that its host is just removing.
        }
      }
    }
  }

  private void clearIfAbandoned(Path other) throws IOException {
    if (!Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
        || !Files.getOwner(other, LinkOption.NOFOLLOW_LINKS)
            .equals(Files.getOwner(newFile().resolveSibling(".")))
        || Files.exists(other.resolve("unlocked"))) {
      return;
    }
    if (!Files.exists(other.resolve(LOCK))) {
      if (System.currentTimeMillis() - Files.getLastModifiedTime(other).toMillis()
          > SETTLING_MILLIS) {
        delete(other);
      }
      return;
    }
    FileChannel channel =
        FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    boolean abandoned;
    try {
      abandoned = channel.tryLock() != null;
    } catch (OverlappingFileLockException anotherMortiseInThisJvm) {
      OWN.add(String.valueOf(other.getFileName()));
      KEPT_OPEN.add(channel);
      return;
    } catch (IOException e) {
      abandoned = false;
    }
    channel.close();
    if (abandoned) {
      delete(other);
    }
  }

  private static void delete(Path folder) {
    File[] files = folder.toFile().listFiles();
    for (int i = 0; files != null && i < files.length; i++) {
      deleteFile(files[i]);
    }
    deleteFile(folder.toFile());
  }

  /** What cannot be deleted now is cleared when the next host starts. */
  public static void deleteFile(File file) {
    boolean unused = file.delete();
  }

  @Override
  public synchronized void close() {
    if (lock != null) {
      Log.unsubscribe(lock);
    }
    if (folder != null) {
      delete(folder);
      OWN.remove(String.valueOf(folder.getFileName()));
    }
    lock = null;
    folder = null;
  }
}
