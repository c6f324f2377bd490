package dev.mortise.config;

import dev.mortise.internal.values.Converters;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the builder of a {@link ConfigCatalog} collected. */
record Settings(
    Path file, @Nullable String profile, ClassLoader hostLoader, Converters converters) {
  String fileName() {
    return Objects.requireNonNullElse(file.getFileName(), file).toString();
  }
}
