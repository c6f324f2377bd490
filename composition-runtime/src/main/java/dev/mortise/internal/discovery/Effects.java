package dev.mortise.internal.discovery;

import java.util.List;

/** What an annotation asks of Mortise, as bits. One that carries others may ask several things. */
final class Effects {
  static final int EXPORT = 1;
  static final int FUNCTION = 1 << 1;
  static final int INHERITED_EXPORT = 1 << 2;
  static final int WRAPPER = 1 << 3;
  static final int PER_CALL = 1 << 4;
  static final int LIFETIME = 1 << 5;
  static final int LIFECYCLE = 1 << 6;
  static final int METADATA = 1 << 7;
  static final int NAME = 1 << 8;
  static final int IMPORT = 1 << 9;
  static final int INJECT = 1 << 10;
  static final int OPENS_SCOPE = 1 << 11;
  static final int CONSTRUCTOR = 1 << 12;
  static final int CALLBACK = 1 << 13;
  static final int HIDDEN = 1 << 14;

  /** What a parameter that is an import can carry. */
  static final int OF_IMPORT = IMPORT | NAME | OPENS_SCOPE;

  /** What describes an exporting member. */
  static final int OF_EXPORT = EXPORT | FUNCTION | LIFETIME | LIFECYCLE | METADATA;

  private Effects() {}

  static int of(List<AnnotationData> annotations, Descriptions descriptions) {
    int effects = 0;
    for (int i = 0; i < annotations.size(); i++) {
      effects |= of(annotations.get(i), descriptions);
    }
    return effects;
  }

  static int of(AnnotationData annotation, Descriptions descriptions) {
    int effects = ofName(annotation.type().name);
    if (effects == 0) {
      for (AnnotationData each : new Annotations(List.of(annotation), descriptions).all()) {
        effects |= ofName(each.type().name);
      }
    }
    return effects;
  }

  private static int ofName(String name) {
    return switch (name) {
      case "dev.mortise.Export" -> EXPORT;
      case "dev.mortise.ExportFunction" -> FUNCTION;
      case "dev.mortise.InheritedExport" -> INHERITED_EXPORT;
      case "dev.mortise.Intercepts", "dev.mortise.Decorates" -> WRAPPER;
      case "dev.mortise.ScopePerCall" -> PER_CALL;
      case "dev.mortise.Shared",
          "dev.mortise.NonShared",
          "dev.mortise.Scoped",
          "jakarta.inject.Singleton",
          "javax.inject.Singleton" ->
          LIFETIME;
      case "dev.mortise.Eager", "dev.mortise.Exclusive" -> LIFECYCLE;
      case "dev.mortise.ExportMetadata", "dev.mortise.MetadataAnnotation" -> METADATA;
      case "jakarta.inject.Named",
          "javax.inject.Named",
          "jakarta.inject.Qualifier",
          "javax.inject.Qualifier",
          Annotations.SPRING_QUALIFIER ->
          NAME;
      case "dev.mortise.Import", "dev.mortise.ImportMany" -> IMPORT;
      case "jakarta.inject.Inject", "javax.inject.Inject" -> INJECT;
      case "dev.mortise.OpensScope" -> OPENS_SCOPE;
      case "dev.mortise.ImportingConstructor" -> CONSTRUCTOR;
      case "dev.mortise.OnImportsSatisfied" -> CALLBACK;
      case "dev.mortise.NotDiscoverable" -> HIDDEN;
      default -> name.endsWith(".PostConstruct") || name.endsWith(".PreDestroy") ? CALLBACK : 0;
    };
  }
}
