package dev.mortise.bridge.boot;

import dev.mortise.plugin.DirectoryCatalog;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;

/** The {@code mortise.*} properties. spring-configuration-metadata.json describes each. */
record MortiseProperties(
    @DefaultValue("true") boolean enabled,
    @DefaultValue("false") boolean strict,
    @DefaultValue("30s") Duration drainLimit,
    @DefaultValue("2m") Duration startLimit,
    @DefaultValue List<String> packages,
    @DefaultValue List<Class<?>> expose,
    @Nullable List<Class<?>> visibleTypes,
    @DefaultValue Plugins plugins) {

  record Plugins(
      @Nullable String directory,
      @DefaultValue List<String> moreDirectories,
      @DefaultValue List<String> projects,
      @Nullable String dataDirectory,
      @Nullable String stateDirectory,
      @DefaultValue List<String> exclusive,
      @DefaultValue Map<String, Map<String, String>> settings,
      @DefaultValue("true") boolean watch,
      @DefaultValue("1s") Duration pollInterval,
      @DefaultValue List<Class<?>> services,
      @DefaultValue List<String> share,
      @DefaultValue List<String> isolate,
      @DefaultValue List<String> disabled,
      @Nullable List<String> trustedChecksums,
      @Nullable String hostVersion,
      @DefaultValue("true") boolean cache,
      @Nullable String cacheDirectory,
      @Nullable String workDirectory) {
    DirectoryCatalog.Builder toBuilder() {
      DirectoryCatalog.Builder builder =
          DirectoryCatalog.builder(folder(directory == null ? "plugins" : directory, "directory"))
              .services(services.toArray(Class<?>[]::new))
              .share(share.toArray(String[]::new))
              .isolate(isolate.toArray(String[]::new))
              .disable(disabled.toArray(String[]::new))
              .exclusive(exclusive.toArray(String[]::new));
      moreDirectories.forEach(more -> builder.folder(folder(more, "more-directories")));
      projects.forEach(project -> builder.project(folder(project, "projects")));
      settings.forEach(builder::settings);
      if (dataDirectory != null) {
        builder.dataFolder(folder(dataDirectory, "data-directory"));
      }
      if (stateDirectory != null) {
        builder.stateFolder(folder(stateDirectory, "state-directory"));
      }
      if (watch) {
        builder.watch(pollInterval);
      }
      // An empty list is refused there, rather than read as trust in everything.
      if (trustedChecksums != null) {
        builder.trustChecksums(trustedChecksums.toArray(String[]::new));
      }
      if (hostVersion != null) {
        builder.hostVersion(hostVersion);
      }
      if (cacheDirectory != null) {
        builder.cacheFolder(Path.of(cacheDirectory));
      }
      if (!cache) {
        builder.noCache();
      }
      if (workDirectory != null) {
        builder.workFolder(Path.of(workDirectory));
      }
      return builder;
    }

    private static Path folder(@Nullable String value, String property) {
      if (value == null || value.isBlank()) {
        throw new IllegalArgumentException(
            "mortise.plugins." + property + " is empty; name a folder");
      }
      return Path.of(value);
    }
  }

  /** Binds directly, as the bridge is set up before Boot's property beans can be. */
  static MortiseProperties of(Environment environment) {
    return Binder.get(environment).bindOrCreate("mortise", MortiseProperties.class);
  }
}
