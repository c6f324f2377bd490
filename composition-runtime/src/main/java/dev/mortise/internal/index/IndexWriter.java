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
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** Writes an index. {@link IndexReader} mirrors it field by field. */
final class IndexWriter {
  private final Map<String, Integer> strings = new LinkedHashMap<>();
  private final Map<String, Integer> types = new HashMap<>();

  /** Not a stream, whose lock for each byte is much of a first start's time here. */
  private byte[] out = new byte[1 << 10];

  private int size;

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
    byte[] body = Arrays.copyOf(out, size);

    size = 0;
    fixed(PartIndex.MAGIC, Integer.BYTES);
    fixed(version, Integer.BYTES);
    fixed(index.fingerprint(), Long.BYTES);
    number(strings.size());
    for (String string : strings.keySet()) {
      byte[] bytes = encode(string);
      number(bytes.length);
      put(bytes);
    }
    put(body);
    fixed(Fingerprint.crc(Arrays.copyOf(out, size)), Integer.BYTES);
    return Arrays.copyOf(out, size);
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
    members(part.onSatisfied);
    members(part.postConstruct);
    members(part.preDestroy);
    number(part.faults.size());
    for (Fault fault : part.faults) {
      string(fault.code().name());
      string(fault.message());
    }
    if (version > 2) {
      strings(part.warnings);
    }
    number(part.variables.size());
    for (Map.Entry<String, List<TypeRef>> variable : part.variables.entrySet()) {
      string(variable.getKey());
      types(variable.getValue());
    }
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

  private void members(List<Member> members) {
    number(members.size());
    for (Member member : members) {
      member(member);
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
    for (int i = 0; i < list.size(); i++) {
      type(list.get(i));
    }
  }

  /**
   * A type is spelled out once, after a 0; from then on its number, counted from 1, stands for it.
   */
  private void type(TypeRef type) {
    String key =
        type.kind == TypeRef.Kind.CLASS && type.arguments.isEmpty()
            ? type.name
            : type.kind + " " + type + new TreeSet<>(type.variables());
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
      put('[');
      number(list.size());
      for (Object element : list) {
        value(element);
      }
    } else if (value instanceof Map<?, ?> map) {
      put('{');
      number(map.size());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        string(entry.getKey().toString());
        value(entry.getValue());
      }
    } else if (value instanceof Character character) {
      put('C');
      number(character);
    } else {
      put(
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
    for (int i = 0; i < list.size(); i++) {
      string(list.get(i));
    }
  }

  private void string(String string) {
    Integer known = strings.putIfAbsent(string, strings.size());
    number(known != null ? known : strings.size() - 1);
  }

  private <E extends Enum<E>> void constant(E constant, E[] codes) {
    for (int code = 0; code < codes.length; code++) {
      if (codes[code] == constant) {
        number(code);
        return;
      }
    }
    throw new IllegalStateException("The index has no code for " + constant);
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
      put((rest & 0x7f) | 0x80);
      rest >>>= 7;
    }
    put(rest);
  }

  private void fixed(long value, int bytes) {
    for (int i = bytes - 1; i >= 0; i--) {
      put((int) (value >>> (8 * i)));
    }
  }

  private void put(int value) {
    out = size < out.length ? out : Arrays.copyOf(out, 2 * size);
    out[size++] = (byte) value;
  }

  private void put(byte[] bytes) {
    out = bytes.length <= out.length - size ? out : Arrays.copyOf(out, 2 * size + bytes.length);
    System.arraycopy(bytes, 0, out, size, bytes.length);
    size += bytes.length;
  }
}
