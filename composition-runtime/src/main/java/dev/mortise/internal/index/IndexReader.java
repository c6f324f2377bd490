package dev.mortise.internal.index;

import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import dev.mortise.report.ProblemCode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Reads what {@link IndexWriter} wrote. This is the start path: plain loops over one array. */
final class IndexReader {

  private final byte[] bytes;
  private final ClassLoader loader;
  private final Origin origin;
  private final List<TypeRef> types = new ArrayList<>();
  private String[] strings = {};
  private int position;
  private int version;

  IndexReader(byte[] bytes, ClassLoader loader, Origin origin) {
    this.bytes = bytes;
    this.loader = loader;
    this.origin = origin;
  }

  @Nullable PartIndex read(long fingerprint) {
    CRC32 crc = new CRC32();
    position = bytes.length - Integer.BYTES;
    crc.update(bytes, 0, position);
    long expectedCrc = fixed(Integer.BYTES);
    position = 0;
    boolean sound = crc.getValue() == expectedCrc && fixed(Integer.BYTES) == PartIndex.MAGIC;
    version = (int) fixed(Integer.BYTES);
    if (!sound || version < 1 || version > PartIndex.VERSION || fixed(Long.BYTES) != fingerprint) {
      return null;
    }
    strings = new String[count()];
    for (int i = 0; i < strings.length; i++) {
      int length = count();
      strings[i] =
          length > 0 && bytes[position] == Codes.RAW_CHARS
              ? ByteBuffer.wrap(bytes, position + 1, length - 1).asCharBuffer().toString()
              : new String(bytes, position, length, StandardCharsets.UTF_8);
      position += length;
    }
    Map<String, Long> externals = new HashMap<>();
    for (int i = count(); i > 0; i--) {
      externals.put(string(), fixed(Long.BYTES));
    }
    List<Part> parts = new ArrayList<>();
    for (int i = count(); i > 0; i--) {
      parts.add(part(true));
    }
    List<ClassWarning> warnings = new ArrayList<>(0);
    for (int i = version > 2 ? count() : 0; i > 0; i--) {
      warnings.add(new ClassWarning(string(), string(), number() != 0));
    }
    return new PartIndex(version, fingerprint, externals, parts, warnings);
  }

  private Part part(boolean isClass) {
    Part.Draft part = new Part.Draft(Codes.PART_KINDS[number()], string(), type(), origin);
    part.loader = loader;
    part.identity = isClass ? part.type : null;
    part.policy = Codes.POLICIES[number()];
    part.scope = string();
    int flags = version > 1 ? number() : 0;
    part.eager = (flags & 1) != 0;
    part.exclusive = (flags & 2) != 0;
    part.javaRelease = number();
    part.supertypes = strings();
    for (int i = count(); i > 0; i--) {
      part.offers.add(new PartExport(contract(), number(), metadata(), Codes.ROLES[number()]));
    }
    for (int i = count(); i > 0; i--) {
      part.needs.add(need());
    }
    part.creator = count() == 0 ? null : injection();
    for (int i = count(); i > 0; i--) {
      part.injections.add(injection());
    }
    members(part.onSatisfied);
    members(part.postConstruct);
    members(part.preDestroy);
    for (int i = count(); i > 0; i--) {
      part.fault(ProblemCode.valueOf(string()), string());
    }
    for (int i = version > 2 ? count() : 0; i > 0; i--) {
      part.warnings.add(string());
    }
    int variables = count();
    if (variables > 0) {
      part.variables = new LinkedHashMap<>();
      for (int i = 0; i < variables; i++) {
        part.variables.put(string(), types());
      }
    }
    for (int i = count(); i > 0; i--) {
      part.members.add(part(false));
    }
    return part.build();
  }

  private PartImport need() {
    PartImport.Draft need = new PartImport.Draft(string(), contract());
    need.source = Codes.SOURCES[number()];
    need.cardinality = Codes.CARDINALITIES[number()];
    need.wrapper = Codes.WRAPPERS[number()];
    need.gathering = Codes.GATHERINGS[number()];
    need.policy = Codes.POLICIES[number()];
    int flags = number();
    need.recompose = (flags & 1) != 0;
    need.prerequisite = (flags & 2) != 0;
    need.conditions = strings();
    need.opensScope = string();
    need.mapKey = string();
    need.mapKeyType = type();
    if (version > 2) {
      need.absence = Codes.ABSENCES[number()];
      need.providerType = count() == 0 ? null : type();
    }
    return need.build();
  }

  private Injection injection() {
    return new Injection(member(), number(), number());
  }

  private void members(List<Member> members) {
    for (int i = count(); i > 0; i--) {
      members.add(member());
    }
  }

  private Member member() {
    return new Member(
        Codes.MEMBER_KINDS[number()], type(), string(), type(), types(), number() != 0);
  }

  private ContractKey contract() {
    return new ContractKey(type(), string());
  }

  private List<TypeRef> types() {
    int count = count();
    if (count == 0) {
      return List.of();
    }
    List<TypeRef> list = new ArrayList<>(Math.min(count, 8));
    for (int i = 0; i < count; i++) {
      list.add(type());
    }
    return list;
  }

  private TypeRef type() {
    int known = number();
    return known != 0 ? types.get(known - 1) : spelledType();
  }

  private TypeRef spelledType() {
    TypeRef.Kind kind = Codes.TYPE_KINDS[number()];
    String name = string();
    List<TypeRef> arguments = types();
    TypeRef type;
    if (kind == TypeRef.Kind.CLASS) {
      type =
          arguments.isEmpty()
              ? TypeRef.named(name, loader)
              : TypeRef.named(name, loader).withArguments(arguments);
    } else {
      type =
          kind == TypeRef.Kind.VARIABLE
              ? TypeRef.variable(name)
              : TypeRef.compound(kind, arguments.get(0));
    }
    types.add(type);
    return type;
  }

  private MetadataMap metadata() {
    position++;
    Map<String, Object> entries = entries();
    Map<String, List<Map<String, Object>>> byAnnotation = version > 2 ? byAnnotation() : Map.of();
    return entries.isEmpty() ? MetadataMap.EMPTY : new MetadataMap(entries, byAnnotation, loader);
  }

  private Map<String, List<Map<String, Object>>> byAnnotation() {
    position++;
    int annotations = count();
    Map<String, List<Map<String, Object>>> byAnnotation =
        annotations == 0 ? Map.of() : new LinkedHashMap<>();
    for (int i = annotations; i > 0; i--) {
      List<Map<String, Object>> uses = new ArrayList<>();
      byAnnotation.put(string(), uses);
      position++;
      for (int use = count(); use > 0; use--) {
        position++;
        uses.add(Collections.unmodifiableMap(entries()));
      }
    }
    return byAnnotation;
  }

  private Map<String, Object> entries() {
    Map<String, Object> entries = new LinkedHashMap<>(4);
    for (int i = count(); i > 0; i--) {
      entries.put(string(), value());
    }
    return entries;
  }

  private Object value() {
    return switch (bytes[position++]) {
      case 's' -> string();
      case 'Z' -> Boolean.valueOf(string());
      case 'B' -> Byte.valueOf(string());
      case 'S' -> Short.valueOf(string());
      case 'I' -> Integer.valueOf(string());
      case 'J' -> Long.valueOf(string());
      case 'F' -> Float.valueOf(string());
      case 'D' -> Double.valueOf(string());
      case 'C' -> Character.valueOf((char) number());
      case '{' -> Collections.unmodifiableMap(entries());
      case '[' -> {
        List<Object> list = new ArrayList<>();
        for (int i = count(); i > 0; i--) {
          list.add(value());
        }
        yield List.copyOf(list);
      }
      default -> throw new IllegalArgumentException("Unknown kind of value");
    };
  }

  private List<String> strings() {
    int count = count();
    if (count <= 1) {
      return count == 0 ? List.of() : List.of(string());
    }
    String[] list = new String[count];
    for (int i = 0; i < count; i++) {
      list[i] = string();
    }
    return List.of(list);
  }

  private String string() {
    return strings[number()];
  }

  /** Reads a number of things, each of which takes at least a byte; this bounds all allocation. */
  private int count() {
    return Objects.checkIndex(number(), bytes.length);
  }

  private int number() {
    int number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      number |= (next & 0x7f) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }

  private long fixed(int length) {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = value << 8 | (bytes[position++] & 0xff);
    }
    return value;
  }
}
