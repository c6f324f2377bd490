package dev.mortise.plugin;

import dev.mortise.internal.loading.Host;
import dev.mortise.internal.loading.Limits;
import dev.mortise.internal.loading.PartReader;
import dev.mortise.internal.loading.Trust;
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
