package dev.mortise.internal.index;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Need;
import dev.mortise.internal.model.Offer;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;

/**
 * The numbers that stand for constants in an index: each one's place here, whatever its place in
 * its enum. They are part of the format, so a table may only grow at its end.
 */
final class Codes {
  static final Part.Kind[] PART_KINDS = {
    Part.Kind.CLASS, Part.Kind.FIELD, Part.Kind.METHOD, Part.Kind.FUNCTION, Part.Kind.PER_CALL
  };
  static final CreationPolicy[] POLICIES = {
    CreationPolicy.ANY, CreationPolicy.SHARED, CreationPolicy.NON_SHARED
  };
  static final Offer.Role[] ROLES = {
    Offer.Role.EXPORT, Offer.Role.INTERCEPTOR, Offer.Role.DECORATOR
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
  static final Need.Source[] SOURCES = {
    Need.Source.EXPORTS, Need.Source.DECLARER, Need.Source.DECORATED
  };
  static final Cardinality[] CARDINALITIES = {
    Cardinality.ONE, Cardinality.OPTIONAL, Cardinality.MANY, Cardinality.LIVE
  };
  static final Need.Wrapper[] WRAPPERS = {
    Need.Wrapper.NONE, Need.Wrapper.LAZY, Need.Wrapper.PROVIDER, Need.Wrapper.FACTORY
  };
  static final Need.Gathering[] GATHERINGS = {
    Need.Gathering.LIST, Need.Gathering.SET, Need.Gathering.ARRAY, Need.Gathering.MAP
  };

  /** Starts a string that UTF-8 cannot hold, and in which this byte never occurs. */
  static final byte RAW_CHARS = (byte) 0xff;

  private Codes() {}
}
