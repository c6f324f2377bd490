package dev.mortise.config;

import dev.mortise.internal.model.TypeRef;
import dev.mortise.internal.values.Mistake;
import dev.mortise.internal.values.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Parses type names, and loads nothing. Type arguments stand in square brackets, as XML would have
 * angle brackets escaped.
 */
final class TypeNames {
  static final Map<String, String> BUILT_IN = builtIn();
  static final TypeNames WITHOUT_ALIASES = new TypeNames(Map.of());

  private static final int MOST_NAMES = 64;

  private final Map<String, String> aliases;

  TypeNames(Map<String, String> aliases) {
    this.aliases = aliases;
  }

  private static Map<String, String> builtIn() {
    Map<String, String> names = new HashMap<>();
    for (String name :
        "Object String Boolean Character Byte Short Integer Long Float Double".split(" ", -1)) {
      names.put(name, "java.lang." + name);
    }
    names.put("List", "java.util.List");
    names.put("Set", "java.util.Set");
    names.put("Duration", "java.time.Duration");
    names.put("Path", "java.nio.file.Path");
    names.put("URI", "java.net.URI");
    return Map.copyOf(names);
  }

  /** Returns a type's name without aliases, in a form that {@link #parse} takes. */
  String spell(String text) {
    return parse(text).toString();
  }

  TypeRef parse(String text) {
    return new Parser(text, List.of(), new int[1]).whole();
  }

  private final class Parser {
    private final String written;
    private final String text;
    private final List<String> expanding;
    private final int[] namesRead;
    private int at;

    Parser(String written, List<String> expanding, int[] namesRead) {
      this.written = written;
      this.text = written.replace('<', '[').replace('>', ']');
      this.expanding = expanding;
      this.namesRead = namesRead;
    }

    TypeRef whole() {
      TypeRef type = type();
      skipSpaces();
      if (at < text.length()) {
        throw malformed();
      }
      return type;
    }

    private TypeRef type() {
      TypeRef type = named();
      while (take('[')) {
        count();
        if (take(']')) {
          type = TypeRef.compound(TypeRef.Kind.ARRAY, type);
          continue;
        }
        List<TypeRef> arguments = new ArrayList<>();
        do {
          arguments.add(type().boxed());
        } while (take(','));
        if (!take(']') || !type.arguments.isEmpty()) {
          throw malformed();
        }
        type = type.withArguments(arguments);
      }
      return type;
    }

    private TypeRef named() {
      count();
      skipSpaces();
      int start = at;
      while (at < text.length() && isOfName(text.charAt(at))) {
        at++;
      }
      String name = text.substring(start, at);
      String target = aliases.get(name);
      if (name.isEmpty()) {
        throw malformed();
      } else if (target == null) {
        return TypeRef.named(BUILT_IN.getOrDefault(name, name), null);
      } else if (expanding.contains(name)) {
        throw new Mistake("The alias \"" + name + "\" stands for itself.");
      }
      List<String> deeper = new ArrayList<>(expanding);
      deeper.add(name);
      return new Parser(target, deeper, namesRead).whole();
    }

    private static boolean isOfName(char c) {
      return Character.isJavaIdentifierPart(c) || c == '.' || c == '-';
    }

    private void count() {
      if (++namesRead[0] > MOST_NAMES) {
        throw new Mistake("A type may have at most " + MOST_NAMES + " names and brackets.");
      }
    }

    private boolean take(char wanted) {
      skipSpaces();
      boolean found = at < text.length() && text.charAt(at) == wanted;
      at += found ? 1 : 0;
      return found;
    }

    private void skipSpaces() {
      while (at < text.length() && Text.isSpace(text.charAt(at))) {
        at++;
      }
    }

    private Mistake malformed() {
      return new Mistake(
          "\"" + written + "\" is no type name, such as com.acme.Store or List[String].");
    }
  }
}
