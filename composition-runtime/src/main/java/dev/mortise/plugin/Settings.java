package dev.mortise.plugin;

import dev.mortise.internal.archive.Limits;
import dev.mortise.internal.archive.Trust;
import dev.mortise.internal.classloading.Host;
import dev.mortise.internal.scanning.PartReader;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link DirectoryCatalog.Builder} has collected. */
record Settings(
    Path folder,
    Host host,
    @Nullable String hostVersion,
    PartReader reader,
    Limits limits,
    Trust trust,
    @Nullable Path workFolder,
    Set<String> disabled) {}
