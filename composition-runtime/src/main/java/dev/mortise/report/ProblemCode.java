package dev.mortise.report;

import java.util.Locale;

/** The kinds of {@link Problem}. Codes are stable; later releases may add more. */
public enum ProblemCode {
  /** A required import or a query has no match. */
  MISSING_EXPORT(Severity.ERROR),
  /** A required import or a query has several matches of the same priority. */
  AMBIGUOUS_EXPORT(Severity.ERROR),
  /** An optional import has several matches of the same priority, and is left empty. */
  AMBIGUOUS_OPTIONAL(Severity.WARNING),
  /** Parts need each other in a way that cannot be built. */
  ILLEGAL_CYCLE(Severity.ERROR),
  /** An annotation or a registration asks for something impossible. */
  INVALID_DECLARATION(Severity.ERROR),
  /** A part has no constructor to use, or several. */
  NO_CONSTRUCTOR(Severity.ERROR),
  /** A class that a part needs is absent. */
  MISSING_CLASS(Severity.ERROR),
  /** A part was compiled for a newer Java than the one that runs. */
  NEWER_JAVA(Severity.ERROR),
  /** A shared part requires a scoped one. */
  SCOPE_MISMATCH(Severity.ERROR),
  /** A scoped part is left out of a shared part's optional or many-import. */
  SCOPED_LEFT_OUT(Severity.WARNING),
  /** A scoped part was asked for outside its scope, or the scope lacks a declared value. */
  SCOPE_NOT_OPEN(Severity.ERROR),
  /** A constructor, setter, callback or factory threw, or gave no usable value. */
  ACTIVATION_FAILED(Severity.ERROR),
  /** A chain of imports is deeper than the container builds. */
  TOO_DEEP(Severity.ERROR),
  /** A part was first asked for after it had left. */
  PART_LEFT(Severity.ERROR),
  /** A part threw when it was closed. */
  CLOSE_FAILED(Severity.WARNING),
  /** A change was refused because it would alter a fixed import of a running host part. */
  PINNED_IMPORT(Severity.ERROR),
  /** An export provider threw when it was asked. */
  PROVIDER_FAILED(Severity.ERROR),
  /** A class that was named as a part exports nothing. */
  NO_EXPORTS(Severity.WARNING),
  /** An interceptor or decorator selects an export that it cannot wrap. */
  NOT_INTERCEPTED(Severity.WARNING),
  /** A plug-in file is incomplete, corrupt or unsafe. */
  DAMAGED_PLUGIN(Severity.ERROR),
  /** A plug-in lacks the checksum or signature that the host requires. */
  UNTRUSTED_PLUGIN(Severity.ERROR),
  /** A plug-in is over a size limit. */
  PLUGIN_TOO_LARGE(Severity.ERROR),
  /** A plug-in waits for another plug-in, or for another version of the host. */
  UNMET_DEPENDENCY(Severity.ERROR),
  /** A container refused a plug-in's arrival, replacement or removal. */
  CHANGE_REFUSED(Severity.ERROR),
  /** Another file holds the same plug-in, and is used instead. */
  SHADOWED_PLUGIN(Severity.NOTE),
  /** A plug-in yields no parts, and nothing depends on it. */
  EMPTY_PLUGIN(Severity.WARNING),
  /** A plug-in bundles classes that it takes from the host. */
  BUNDLED_API(Severity.NOTE),
  /** The plug-in folder is missing or cannot be listed. */
  FOLDER_UNREADABLE(Severity.WARNING),
  /** The class loader of a plug-in that has left is still reachable. */
  LOADER_RETAINED(Severity.WARNING),
  /** A configuration file has a mistake. */
  INVALID_CONFIGURATION(Severity.ERROR),
  /** A start, a close, a listener or a wait has taken too long, and still goes on. */
  TAKING_LONG(Severity.WARNING),
  /** A part was closed at the drain limit, while it was still in use. */
  DRAIN_LIMIT(Severity.WARNING),
  /** A change was refused because a part took too long to start, and another change was waiting. */
  START_LIMIT(Severity.ERROR),
  /** An update lacks a method of a contract that it exports. */
  MISSING_METHOD(Severity.ERROR),
  /** A plug-in's setting is missing or unfit, or its file cannot be read. */
  INVALID_SETTING(Severity.ERROR),
  /** A line of a plug-in's settings has no effect. */
  UNUSED_SETTING(Severity.WARNING),
  /** The state folder or a data folder is damaged, read-only or full. */
  STORAGE_FAILED(Severity.WARNING),
  /** No private copy of a plug-in can be made, as the work folder is missing, read-only or full. */
  WORK_FOLDER_UNUSABLE(Severity.ERROR),
  /** A plug-in's manifest names libraries in {@code Class-Path}, which is not followed. */
  IGNORED_CLASS_PATH(Severity.WARNING),
  /** A plug-in needs a class in one version, and what it calls needs it in another. */
  LIBRARY_CONFLICT(Severity.WARNING),
  /** An annotation, a key of a descriptor or a file in the plug-in folder has no effect. */
  IGNORED_DECLARATION(Severity.WARNING),
  /** A many-import, an optional one or a {@code Live} misses an export that seems meant for it. */
  NEAR_MISS(Severity.WARNING),
  /** A descriptor contradicts itself, or has a comment where that becomes part of a value. */
  SUSPECT_DESCRIPTOR(Severity.WARNING),
  /** A plug-in's code uses a class that it cannot load. */
  UNRESOLVED_CLASS(Severity.WARNING);

  private final Severity severity;

  ProblemCode(Severity severity) {
    this.severity = severity;
  }

  /** Returns the code as messages spell it, such as {@code missing-export}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns how much problems of this kind matter. */
  public Severity severity() {
    return severity;
  }
}
