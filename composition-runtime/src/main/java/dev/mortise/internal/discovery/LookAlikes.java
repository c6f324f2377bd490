package dev.mortise.internal.discovery;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Other frameworks' annotations that people put on parts, each with what to write instead. */
public final class LookAlikes {
  /** How a warning about one of them goes on. */
  public static final String NO_EFFECT = " has no effect in Mortise: ";

  private static final String EXPORT = "use @Export, with the contract as its value.";
  private static final String IMPORT = "use @dev.mortise.Import or @jakarta.inject.Inject.";
  private static final String NAME =
      "use @Import(name = ...), @Export(name = ...) or @jakarta.inject.Named.";
  private static final String SCOPE =
      "use @Scoped(\"...\"), @NonShared or @Shared. Without one, a part is shared.";
  private static final String SPRING = "org.springframework.";

  private static final String OR_SPRING =
      " Or make it a component in the package of a @SpringPlugin class.";

  private LookAlikes() {}

  /** Returns whether a class with this annotation is meant to be built by some container. */
  public static boolean suggestsAPart(String annotation) {
    return annotation.startsWith("jakarta.inject.")
        || annotation.startsWith("javax.inject.")
        || remedyForName(annotation) != null;
  }

  /** Returns null unless the annotation, or one that it carries, is a look-alike. */
  static @Nullable String remedyFor(AnnotationData annotation, Descriptions descriptions) {
    for (AnnotationData each : new Annotations(List.of(annotation), descriptions).all()) {
      String remedy = remedyForName(each.type().name);
      if (remedy != null) {
        return remedy;
      }
    }
    return null;
  }

  static boolean isOfScope(String remedy) {
    return remedy.contains("@Scoped");
  }

  private static @Nullable String remedyForName(String name) {
    if (name.startsWith(SPRING)) {
      return ofSpring(name.substring(name.lastIndexOf('.') + 1), name);
    }
    if (name.startsWith("ja")
        && name.matches(
            "(jakarta|javax)\\.(enterprise\\.context|faces\\.view|transaction)\\.(\\w*Scoped?|Dependent)")) {
      return SCOPE;
    }
    return switch (name) {
      case "org.pf4j.Extension" -> "use @Export, with the extension point as its value.";
      case "com.google.inject.Inject", "jakarta.annotation.Resource", "javax.annotation.Resource" ->
          IMPORT;
      case "com.google.inject.Provides",
          "com.google.inject.ImplementedBy",
          "com.google.inject.ProvidedBy",
          "jakarta.enterprise.inject.Produces",
          "javax.enterprise.inject.Produces" ->
          EXPORT;
      case "com.google.inject.name.Named" -> NAME;
      case "com.google.inject.BindingAnnotation" ->
          "mark that annotation with @jakarta.inject.Qualifier.";
      case "com.google.inject.Singleton" -> "use @Shared or @jakarta.inject.Singleton.";
      case "com.google.inject.assistedinject.Assisted",
          "com.google.inject.assistedinject.AssistedInject" ->
          "import an ExportFactory, and pass values as those of a scope.";
      case "com.google.inject.servlet.RequestScoped", "com.google.inject.servlet.SessionScoped" ->
          SCOPE;
      case "jakarta.inject.Scope", "javax.inject.Scope", "com.google.inject.ScopeAnnotation" ->
          "put @Scoped(\"...\") on that annotation or on the part. Without it, the part is shared.";
      default -> null;
    };
  }

  private static @Nullable String ofSpring(String simpleName, String name) {
    return switch (simpleName) {
      case "Component",
          "Service",
          "Repository",
          "Controller",
          "RestController",
          "Configuration",
          "Bean" ->
          EXPORT + OR_SPRING;
      case "Autowired", "Import", "Lookup" -> IMPORT + OR_SPRING;

      case "Value", "ConfigurationProperties" ->
          "import PluginContext and call its settings(...), or use @Import(name = ...)."
              + OR_SPRING;
      case "Scope", "RequestScope", "SessionScope", "ApplicationScope" -> SCOPE;
      case "Primary", "Fallback" -> "use @Export(priority = ...); the highest comes first.";
      case "Lazy" ->
          "a part is built when it is first needed. To put off an import, declare it as dev.mortise.Lazy<T>.";
      case "Scheduled" -> "start the job in an @Eager part, and stop it in close()." + OR_SPRING;
      case "Transactional",
          "Async",
          "Cacheable",
          "CacheEvict",
          "CachePut",
          "EventListener",
          "TransactionalEventListener",
          "PreAuthorize",
          "PostAuthorize",
          "Secured",
          "Profile",
          "DependsOn" ->
          "Spring does not manage a part; call a bean of the host that has it." + OR_SPRING;
      default ->
          name.startsWith(SPRING + "web.bind.annotation.") && simpleName.endsWith("Mapping")
              ? "Spring does not manage a part; call it from a controller of the host." + OR_SPRING
              : null;
    };
  }
}
