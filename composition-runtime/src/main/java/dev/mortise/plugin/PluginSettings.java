package dev.mortise.plugin;

import dev.mortise.CompositionException;
import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.settings.SettingValues;
import dev.mortise.internal.settings.SettingsText;
import dev.mortise.internal.settings.SettingsType;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/** The settings and the data folder of one loaded plug-in, and what is wrong with them. */
final class PluginSettings {

  /** An editor may empty a file before it writes it. */
  private static final long QUIET_MILLIS = 100;

  /** An edit that a part has thrown at, with what was read before it. */
  private record RefusedEdit(String read, String readBefore, List<Problem> reasons) {}

  private final PluginFile file;
  private final CatalogOptions options;
  private final Path userFile;
  private final Map<Class<?>, SettingsType> types = new ConcurrentHashMap<>();

  // Guarded by this.
  private @Nullable SettingValues inForce;

  /** The user's file as it was when it was last good for the predecessor. */
  private @Nullable String inherited;

  private @Nullable SettingValues withInherited;
  private @Nullable String lastRead;
  private @Nullable String readInForce;
  private @Nullable RefusedEdit refusedEdit;
  private List<Problem> refusal = List.of();
  private final Set<Problem> fallenBack = new LinkedHashSet<>();
  private @Nullable Problem dataProblem;
  private Set<String> logged = Set.of();

  /**
   * Creates the settings of a version, which falls back on its predecessor's user file if that is
   * bad now.
   */
  PluginSettings(PluginFile file, CatalogOptions options, @Nullable PluginSettings predecessor) {
    this.file = file;
    this.options = options;
    this.userFile = options.data().settingsOf(file.id());
    this.inherited = predecessor == null ? null : predecessor.lastGood();
    this.refusedEdit = predecessor == null ? null : predecessor.refusedEdit();
  }

  private synchronized @Nullable RefusedEdit refusedEdit() {
    return refusedEdit;
  }

  private synchronized @Nullable String lastGood() {
    return inForce != null && fallenBack.isEmpty() ? readInForce : inherited;
  }

  /** The defaults are this version's own, as a restart would have no others. */
  private synchronized @Nullable SettingValues inherited() {
    if (withInherited == null && inherited != null) {
      withInherited = valuesWith(inherited);
    }
    return withInherited;
  }

  SettingsType typeOf(Class<?> type) {
    return types.computeIfAbsent(type, SettingsType::new);
  }

  /** Returns the values in force. The files are first read when a part asks. */
  synchronized SettingValues inForce() {
    if (inForce == null) {
      lastRead = SettingsText.contentOf(userFile);
      readInForce = lastRead;
      if (refusedEdit != null && refusedEdit.read.equals(lastRead)) {
        readInForce = refusedEdit.readBefore;
        refusal = refusedEdit.reasons;
      }
      inForce = valuesWith(readInForce);
    }
    return inForce;
  }

  /**
   * Converts a type's values; with the last good user file, if they are bad and there is one.
   *
   * @throws CompositionException if neither will do
   */
  Map<String, Object> convert(SettingsType type, SettingValues values) {
    List<Problem> problems = new ArrayList<>();
    Map<String, Object> converted = values.convert(type, problems);
    SettingValues earlier = problems.isEmpty() ? null : inherited();
    List<Problem> earlierProblems = new ArrayList<>();
    converted = earlier == null ? converted : earlier.convert(type, earlierProblems);
    if (!problems.isEmpty() && (earlier == null || !earlierProblems.isEmpty())) {
      throw new ChangeRefusedException("The settings cannot be used.", problems, null);
    }
    synchronized (this) {
      if (values == inForce && fallenBack.isEmpty()) {
        fallenBack.addAll(problems);
      }
    }
    logNewProblems();
    return converted;
  }

  /** Returns whether the user's file is not as it was last read, if it ever was. */
  boolean isEdited() {
    String before;
    synchronized (this) {
      before = lastRead;
    }
    return before != null && !before.equals(SettingsText.contentOf(userFile));
  }

  boolean isBeingWritten() {
    return Math.abs(System.currentTimeMillis() - userFile.toFile().lastModified()) < QUIET_MILLIS;
  }

  /** Returns the edited values; or null if there is no edit, or it has a bad value. */
  @Nullable SettingValues readEdit(boolean evenIfRefused) {
    synchronized (this) {
      if (lastRead == null || !(isEdited() || (evenIfRefused && !refusal.isEmpty()))) {
        return null;
      }
    }
    String content = SettingsText.contentOf(userFile);
    SettingValues values = valuesWith(content);
    List<Problem> problems = new ArrayList<>(values.errors());
    for (SettingsType type : problems.isEmpty() ? types.values() : List.<SettingsType>of()) {
      values.convert(type, problems);
    }
    synchronized (this) {
      lastRead = content;
    }
    if (!problems.isEmpty()) {
      refuse(problems);
      Log.info("Kept the last good settings of " + file.label());
    }
    return problems.isEmpty() ? values : null;
  }

  void refuse(List<Problem> reasons) {
    synchronized (this) {
      refusal = reasons;
    }
    logNewProblems();
  }

  void refuseForPart(List<Problem> reasons) {
    Problem.Builder problem =
        Problem.builder(
                ProblemCode.CHANGE_REFUSED,
                userFile.toString(),
                "The edit was refused, so the settings before it stay.")
            .origin(file.origin);
    reasons.forEach(problem::cause);
    List<Problem> refused = List.of(problem.build());
    synchronized (this) {
      if (lastRead != null && readInForce != null) {
        refusedEdit = new RefusedEdit(lastRead, readInForce, refused);
      }
    }
    refuse(refused);
  }

  /** Has the next look take the file for edited, as an attempt to apply it was cut short. */
  synchronized void forgetEdit() {
    lastRead = "?";
  }

  void accept(SettingValues values) {
    boolean edited;
    synchronized (this) {
      edited = values != inForce;
      if (edited) {
        inForce = values;
        inherited = null;
        withInherited = null;
        readInForce = lastRead;
        refusedEdit = null;
        refusal = List.of();
        fallenBack.clear();
      }
    }
    if (edited) {
      Log.info("Took the edited settings of " + file.label());
    }
    logNewProblems();
  }

  private SettingValues valuesWith(String content) {
    String name = userFile.toString();
    SettingsText user = SettingsText.ofContent(content, name);
    Map<String, String> ofHost = options.settings().getOrDefault(file.id(), Map.of());
    return new SettingValues(
        List.of(
            readOwnFile(), SettingsText.of(ofHost, "the host's settings for " + file.id()), user),
        name);
  }

  private SettingsText readOwnFile() {
    String name = SettingsText.OWN_FILE + " in " + file.origin;
    try {
      Jar jar = file.archive.jarWith(SettingsText.OWN_FILE);
      ZipEntry entry = jar == null ? null : jar.find(SettingsText.OWN_FILE);
      return jar == null || entry == null
          ? SettingsText.NONE
          : SettingsText.parse(jar.readText(entry), name);
    } catch (IOException | IllegalStateException e) {
      return SettingsText.unreadable(name, "It cannot be read: " + e);
    }
  }

  Path makeDataFolder() {
    Path folder = options.data().folderOf(file.id());
    String flaw = null;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (!Files.isWritable(folder)) {
        flaw = "This data folder cannot be written to.";
      } else if (folder.toFile().getUsableSpace() == 0 && folder.toFile().getTotalSpace() > 0) {
        flaw = "The disk of this data folder is full.";
      }
      return folder;
    } catch (IOException e) {
      flaw = "This data folder cannot be made: " + e;
      throw new CompositionException(Origin.of(folder + ": " + flaw).toString(), e);
    } finally {
      synchronized (this) {
        dataProblem =
            flaw == null
                ? null
                : Problem.builder(ProblemCode.STORAGE_FAILED, folder.toString(), flaw)
                    .origin(file.origin)
                    .build();
      }
      logNewProblems();
    }
  }

  synchronized List<Problem> problems() {
    List<Problem> problems = new ArrayList<>(refusal.isEmpty() ? fallenBack : refusal);
    if (inForce != null) {
      problems.addAll(inForce.unused(types.values()));
    }
    if (dataProblem != null) {
      problems.add(dataProblem);
    }
    return problems;
  }

  private void logNewProblems() {
    List<Problem> fresh;
    synchronized (this) {
      fresh = problems();
      Set<String> before = logged;
      logged = fresh.stream().map(Problem::toString).collect(Collectors.toSet());
      fresh.removeIf(problem -> before.contains(problem.toString()));
    }
    fresh.forEach(Log::problem);
  }
}
