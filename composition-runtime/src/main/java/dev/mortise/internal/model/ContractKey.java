package dev.mortise.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A contract in symbolic form: a type, and a name that may spell out a qualifier. */
public final class ContractKey {
  public final TypeRef type;
  public final String name;

  /** Equal for any two contracts that might match, so it serves to index them. */
  public final String bucket;

  public ContractKey(TypeRef type, String name) {
    this.type = type.boxed();
    this.name = name;
    this.bucket = name.isEmpty() ? this.type.name : this.type.name + "#" + name;
  }

  public ContractKey substitute(Map<String, TypeRef> values) {
    return new ContractKey(type.substitute(values), name);
  }

  public boolean accepts(ContractKey offered) {
    return name.equals(offered.name) && TypeMatching.accepts(type, offered.type);
  }

  public String simpleName() {
    return withName(type.simpleName());
  }

  @Override
  public String toString() {
    return withName(type.toString());
  }

  private String withName(String typeText) {
    if (name.isEmpty()) {
      return typeText;
    }
    return name.startsWith("@") ? typeText + " " + name : typeText + " \"" + name + "\"";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ContractKey that && name.equals(that.name) && type.equals(that.type);
  }

  @Override
  public int hashCode() {
    return type.hashCode() * 31 + name.hashCode();
  }
}
