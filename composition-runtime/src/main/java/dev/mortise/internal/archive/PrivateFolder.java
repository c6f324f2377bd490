package dev.mortise.internal.archive;

import dev.mortise.internal.logging.Log;
import dev.mortise.report.ProblemCode;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
   * Bits of a file's mode: its type and the rights of the group and of others; and the type of a
   * folder.
   */
  private static final int TYPE_AND_OTHERS = 0170077;

  private static final int FOLDER = 0040000;

  /**
   * Closing any channel to a file drops this process's lock on it, so our own are never opened
   * twice.
   */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private static final List<FileChannel> KEPT_OPEN = new CopyOnWriteArrayList<>();

  /** The copies that are open. */
  final Set<PluginArchive> archives = ConcurrentHashMap.newKeySet();

  private final Path parent;
  private @Nullable Path folder;
  private @Nullable FileChannel lock;
  private @Nullable Path lockFile;

  /** No other file can have this key while the lock's channel is open. */
  private @Nullable Object lockKey;

  private int files;
  private boolean warned;

  /** Makes nothing until a file is needed. */
  public PrivateFolder(@Nullable Path parent) {
    this.parent = parent != null ? parent : Path.of(System.getProperty("java.io.tmpdir"));
  }

  /** Returns an unused ASCII name in the folder. */
  public synchronized Path newFile() throws IOException {
    return current().resolve("plugin-" + ++files + ".jar");
  }

  /** Returns the same, if the folder is still the one that another file was in. */
  synchronized Path newFileBeside(Path other) throws IOException {
    if (folder == null) {
      throw new IOException("The catalog is closed");
    }
    Path file = newFile();
    if (!other.resolveSibling(file.getFileName()).equals(file)) {
      throw new IOException("Someone else has taken the place of " + other.getParent());
    }
    return file;
  }

  synchronized Path newFolder() throws IOException {
    return Files.createDirectory(current().resolve("native-" + ++files));
  }

  private Path current() throws IOException {
    try {
      Path known = folder;
      return known != null && (isIntact() || reclaim(known)) ? known : create();
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** A cleaner of temporary files may have removed the folder under a long-running host. */
  private boolean isIntact() {
    try {
      return lockFile != null && Objects.equals(lockKey, keyOf(lockFile));
    } catch (IOException gone) {
      return false;
    }
  }

  private static @Nullable Object keyOf(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  /** Makes the folder again under its name, which URLs hold, unless another user has taken it. */
  private boolean reclaim(Path known) throws IOException {
    if (!Files.exists(known, LinkOption.NOFOLLOW_LINKS)) {
      makeOwnerOnly(known);
    } else if (!isOfThisUser(known)) {
      return false;
    }
    lock(known);
    return true;
  }

  private boolean isOfThisUser(Path other) throws IOException {
    Path probe =
        Files.createFile(parent.resolve(".mortise-" + Long.toString(System.nanoTime() >>> 1, 36)));
    try {
      return Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(probe));
    } finally {
      deleteFile(probe.toFile());
    }
  }

  /** Returns an exception that blames this folder, whose cause is what to report. */
  IOException unusable(IOException e) {
    return new IOException(
        new BadPlugin(
            ProblemCode.WORK_FOLDER_UNUSABLE,
            "No private copy of it can be made in "
                + parent
                + ": "
                + e
                + ". Free space there, or name a folder that can be written with workFolder(...)."));
  }

  /** Puts back the copies that a cleaner has deleted. */
  public void restoreLost() {
    Path known;
    synchronized (this) {
      known = folder;
    }
    String[] names = known == null ? null : known.toFile().list();
    Set<String> present = names == null ? Set.of() : new HashSet<>(Arrays.asList(names));
    for (PluginArchive archive : archives) {
      archive.restore(present);
    }
  }

  synchronized void cannotRestore(IOException e) {
    if (!warned && folder != null) {
      warned = true;
      Log.failure(
          "Private copies were deleted from "
              + parent
              + " and cannot be put back, so their URLs no longer open."
              + " Name a folder that is not cleaned with workFolder(...)",
          e);
    }
  }

  private Path create() throws IOException {
    // Not createTempDirectory, whose SecureRandom costs a cold JVM tens of milliseconds. Making a
    // folder fails if the name is taken, so a guessed name gains nothing.
    String name =
        PREFIX
            + Long.toString(System.currentTimeMillis(), 36)
            + "-"
            + Long.toString(System.nanoTime() >>> 1, 36);
    OWN.add(name);
    Path created = parent.resolve(name);
    makeOwnerOnly(created);
    folder = created;
    lock(created);
    return created;
  }

  private void makeOwnerOnly(Path created) throws IOException {
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    createOwnerOnly(created);
  }

  public static void createOwnerOnly(Path created) throws IOException {
    if (isPosix(created)) {
      Files.createDirectory(
          created,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      OwnerAcl.restrict(Files.createDirectory(created));
    }
  }

  /**
   * Returns whether a folder is no link, belongs to the owner of some file, and is closed to
   * others.
   */
  public static boolean isOwnerOnly(Path folder, Path ownFile) throws IOException {
    if (!isPosix(folder)) {
      return Files.readAttributes(folder, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
              .isDirectory()
          && OwnerAcl.admitsOnly(Files.getOwner(ownFile), folder);
    }
    Map<String, Object> found =
        Files.readAttributes(folder, "unix:uid,mode", LinkOption.NOFOLLOW_LINKS);
    return Files.getAttribute(ownFile, "unix:uid").equals(found.get("uid"))
        && found.get("mode") instanceof Integer mode
        && (mode & TYPE_AND_OTHERS) == FOLDER;
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private void lock(Path created) throws IOException {
    if (lock != null) {
      Log.unsubscribe(lock);
    }
    // Locked before it gets its name, so that no other host finds it unlocked.
    Path unnamed = created.resolve("new");
    lock = FileChannel.open(unnamed, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      // Not lock(), which an interrupt would break.
      if (lock.tryLock() == null) {
        throw new IOException("The lock is taken");
      }
      lockFile = Files.move(unnamed, created.resolve(LOCK), StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException noLocksHere) {
      lockFile = unnamed;
      Files.write(created.resolve("unlocked"), new byte[0]);
    }
    lockKey = keyOf(lockFile);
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
    if (!isOfThisUser(other) || Files.exists(other.resolve("unlocked"))) {
      return;
    }
    if (!Files.exists(other.resolve(LOCK))) {
      if (System.currentTimeMillis() - Files.getLastModifiedTime(other).toMillis()
          > SETTLING_MILLIS) {
        delete(other.toFile());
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
      delete(other.toFile());
    }
  }

  static void delete(File folder) {
    File[] files = folder.listFiles();
    for (int i = 0; files != null && i < files.length; i++) {
      if (!files[i].delete() && !Files.isSymbolicLink(files[i].toPath())) {
        delete(files[i]);
      }
    }
    deleteFile(folder);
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
      if (!Files.isSymbolicLink(folder)) {
        delete(folder.toFile());
      }
      OWN.remove(String.valueOf(folder.getFileName()));
    }
    lock = null;
    folder = null;
  }
}
