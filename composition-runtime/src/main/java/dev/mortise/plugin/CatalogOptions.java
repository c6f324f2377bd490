package dev.mortise.plugin;

import dev.mortise.internal.archive.Limits;
import dev.mortise.internal.archive.Trust;
import dev.mortise.internal.classloading.Host;
import dev.mortise.internal.scanning.PartReader;
import dev.mortise.internal.store.DataFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link DirectoryCatalog.Builder} has collected. */
record CatalogOptions(
    List<Path> folders,
    Set<Path> projects,
    @Nullable Path dataRoot,
    @Nullable Path stateFolder,
    Set<String> exclusive,
    Map<String, Map<String, String>> settings,
    Host host,
    @Nullable String hostVersion,
    PartReader reader,
    Limits limits,
    Trust trust,
    @Nullable Path workFolder,
    Set<String> disabled) {
  DataFolder data() {
    return dataRoot != null ? new DataFolder(dataRoot) : DataFolder.beside(folders.get(0));
  }

  List<Path> watchedFolders() {
    List<Path> watched = new ArrayList<>(folders);
    watched.add(data().root());
    return watched;
  }
}
