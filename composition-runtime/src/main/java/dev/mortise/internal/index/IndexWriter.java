package dev.mortise.internal.index;

import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Fault;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.io.ByteArrayOutputStream;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes an index. {@link IndexReader} mirrors it field by field. */
final class IndexWriter {
  private final Map<String, Integer> strings = new LinkedHashMap<>();
  private final Map<String, Integer> types = new HashMap<>();
  private ByteArrayOutputStream out = new ByteArrayOutputStream();

  private int version;

  byte[] write(PartIndex index) {
    version = index.version();
    number(index.externals().size());
    for (Map.Entry<String, Long> external : new TreeMap<>(index.externals()).entrySet()) {
      string(external.getKey());
      fixed(external.getValue(), Long.BYTES);
    }
    parts(index.parts());
    if (version > 2) {
      number(index.warnings().size());
      for (ClassWarning warning : index.warnings()) {
        string(warning.className());
        string(warning.message());
        number(warning.onlyInPlugins() ? 1 : 0);
      }
    }
    byte[] body = out.toByteArray();

    out = new ByteArrayOutputStream();
    fixed(PartIndex.MAGIC, Integer.BYTES);
    fixed(version, Integer.BYTES);
    fixed(index.fingerprint(), Long.BYTES);
    number(strings.size());
    for (String string : strings.keySet()) {
      byte[] bytes = encode(string);
      number(bytes.length);
      out.writeBytes(bytes);
    }
    out.writeBytes(body);
    fixed(Fingerprint.crc(out.toByteArray()), Integer.BYTES);
    return out.toByteArray();
  }

  private void parts(List<Part> parts) {
    number(parts.size());
    for (Part part : parts) {
      part(part);
    }
  }

  private void part(Part part) {
    constant(part.kind, Codes.PART_KINDS);
    string(part.name);
    type(part.type);
    constant(part.policy, Codes.POLICIES);
    string(part.scope);
    if (version > 1) {
      number((part.eager ? 1 : 0) | (part.exclusive ? 2 : 0));
    }
    number(part.javaRelease);
    strings(part.supertypes);
    number(part.offers.size());
    for (PartExport offer : part.offers) {
      contract(offer.contract);
      number(offer.priority);
      value(offer.metadata.asMap());
      if (version > 2) {
        value(offer.metadata.byAnnotation);
      }
      constant(offer.role, Codes.ROLES);
    }
    number(part.needs.size());
    for (PartImport need : part.needs) {
      need(need);
    }
    injections(part.creator == null ? List.of() : List.of(part.creator));
    injections(part.injections);
    for (List<Member> callbacks : List.of(part.onSatisfied, part.postConstruct, part.preDestroy)) {
      number(callbacks.size());
      callbacks.forEach(this::member);
    }
    number(part.faults.size());
    for (Fault fault : part.faults) {
      string(fault.code().name());
      string(fault.message());
    }
    if (version > 2) {
      strings(part.warnings);
    }
    number(part.variables.size());
    part.variables.forEach(
        (variable, bounds) -> {
          string(variable);
          types(bounds);
        });
    parts(part.members);
  }

  private void need(PartImport need) {
    string(need.site);
    contract(need.contract);
    constant(need.source, Codes.SOURCES);
    constant(need.cardinality, Codes.CARDINALITIES);
    constant(need.wrapper, Codes.WRAPPERS);
    constant(need.gathering, Codes.GATHERINGS);
    constant(need.policy, Codes.POLICIES);
    number((need.recompose ? 1 : 0) | (need.prerequisite ? 2 : 0));
    strings(need.conditions);
    string(need.opensScope);
    string(need.mapKey);
    type(need.mapKeyType);
    if (version > 2) {
      constant(need.absence, Codes.ABSENCES);
      types(need.providerType == null ? List.of() : List.of(need.providerType));
    }
  }

  private void injections(List<Injection> injections) {
    number(injections.size());
    for (Injection injection : injections) {
      member(injection.member());
      number(injection.first());
      number(injection.count());
    }
  }

  private void member(Member member) {
    constant(member.kind(), Codes.MEMBER_KINDS);
    type(member.owner());
    string(member.name());
    type(member.type());
    types(member.parameters());
    number(member.isStatic() ? 1 : 0);
  }

  private void contract(ContractKey contract) {
    type(contract.type);
    string(contract.name);
  }

  private void types(List<TypeRef> list) {
    number(list.size());
    list.forEach(this::type);
  }

  /**
   * A type is spelled out once, after a 0; from then on its number, counted from 1, stands for it.
   */
  private void type(TypeRef type) {
    String key = type.kind + " " + type + type.variables().stream().sorted().toList();
    Integer known = types.get(key);
    number(known == null ? 0 : known);
    if (known == null) {
      constant(type.kind, Codes.TYPE_KINDS);
      string(type.name);
      types(type.arguments);
      types.put(key, types.size() + 1);
    }
  }

  private void value(Object value) {
    if (value instanceof List<?> list) {
      out.write('[');
      number(list.size());
      list.forEach(this::value);
    } else if (value instanceof Map<?, ?> map) {
      out.write('{');
      number(map.size());
      map.forEach(
          (key, entry) -> {
            string(key.toString());
            value(entry);
          });
    } else if (value instanceof Character character) {
      out.write('C');
      number(character);
    } else {
      out.write(
          value instanceof String
              ? 's'
              : MethodType.methodType(value.getClass())
                  .unwrap()
                  .returnType()
                  .descriptorString()
                  .charAt(0));
      string(value.toString());
    }
  }

  private void strings(List<String> list) {
    number(list.size());
    list.forEach(this::string);
  }

  private void string(String string) {
    strings.putIfAbsent(string, strings.size());
    number(strings.getOrDefault(string, 0));
  }

  private <E extends Enum<E>> void constant(E constant, E[] codes) {
    int code = List.of(codes).indexOf(constant);
    if (code < 0) {
      throw new IllegalStateException("The index has no code for " + constant);
    }
    number(code);
  }

  private static byte[] encode(String string) {
    byte[] plain = string.getBytes(StandardCharsets.UTF_8);
    if (new String(plain, StandardCharsets.UTF_8).equals(string)) {
      return plain;
    }
    ByteBuffer raw = ByteBuffer.allocate(1 + 2 * string.length()).put(Codes.RAW_CHARS);
    raw.asCharBuffer().put(string);
    return raw.array();
  }

  private void number(int number) {
    int rest = number;
    while ((rest & ~0x7f) != 0) {
      out.write((rest & 0x7f) | 0x80);
      rest >>>= 7;
    }
    out.write(rest);
  }

  private void fixed(long value, int bytes) {
    for (int i = bytes - 1; i >= 0; i--) {
      out.write((int) (value >>> (8 * i)));
    }
  }
}
