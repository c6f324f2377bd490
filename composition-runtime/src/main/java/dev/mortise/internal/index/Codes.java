package dev.mortise.internal.index;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;

/**
 * The numbers that stand for constants in an index: each one's place here, whatever its place in
 * its enum. They are part of the format, so a table may only grow at its end.
 */
final class Codes {
  static final Part.Kind[] PART_KINDS = {
    Part.Kind.CLASS,
    Part.Kind.FIELD,
    Part.Kind.METHOD,
    Part.Kind.FUNCTION,
    Part.Kind.PER_CALL,
    Part.Kind.EMBEDDED,
    Part.Kind.MANAGED
  };
  static final CreationPolicy[] POLICIES = {
    CreationPolicy.ANY, CreationPolicy.SHARED, CreationPolicy.NON_SHARED
  };
  static final PartExport.Role[] ROLES = {
    PartExport.Role.EXPORT, PartExport.Role.INTERCEPTOR, PartExport.Role.DECORATOR
  };
  static final TypeRef.Kind[] TYPE_KINDS = {
    TypeRef.Kind.CLASS,
    TypeRef.Kind.ARRAY,
    TypeRef.Kind.VARIABLE,
    TypeRef.Kind.EXTENDS,
    TypeRef.Kind.SUPER
  };
  static final Member.Kind[] MEMBER_KINDS = {
    Member.Kind.CONSTRUCTOR, Member.Kind.METHOD, Member.Kind.FIELD
  };
  static final PartImport.Source[] SOURCES = {
    PartImport.Source.EXPORTS,
    PartImport.Source.DECLARER,
    PartImport.Source.DECORATED,
    PartImport.Source.CONSTANT
  };
  static final Cardinality[] CARDINALITIES = {
    Cardinality.ONE, Cardinality.OPTIONAL, Cardinality.MANY, Cardinality.LIVE
  };
  static final PartImport.Wrapper[] WRAPPERS = {
    PartImport.Wrapper.NONE,
    PartImport.Wrapper.LAZY,
    PartImport.Wrapper.PROVIDER,
    PartImport.Wrapper.FACTORY
  };
  static final PartImport.Gathering[] GATHERINGS = {
    PartImport.Gathering.LIST,
    PartImport.Gathering.SET,
    PartImport.Gathering.ARRAY,
    PartImport.Gathering.MAP
  };

  static final PartImport.Absence[] ABSENCES = {
    PartImport.Absence.EMPTY,
    PartImport.Absence.NULL,
    PartImport.Absence.DEFAULT,
    PartImport.Absence.PASSED_OVER
  };

  /** Starts a string that UTF-8 cannot hold, and in which this byte never occurs. */
  static final byte RAW_CHARS = (byte) 0xff;

  private Codes() {}
}
