package dev.mortise.tests.conformance;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes the parts of one conformance case as annotated classes. */
final class CaseSource {
  private CaseSource() {}

  /**
   * The parts of the container and of its parent lie in two packages, so that each can be scanned.
   */
  static String className(JsonNode testCase, JsonNode part) {
    return packageOf(testCase, part.get("in").asText()) + "." + part.get("name").asText();
  }

  static String packageOf(JsonNode testCase, String container) {
    return "cases." + testCase.get("id").asText() + "." + container;
  }

  static String of(JsonNode testCase, JsonNode part) {
    String name = part.get("name").asText();
    StringBuilder source =
        new StringBuilder("package " + packageOf(testCase, part.get("in").asText()) + ";\n");
    source
        .append("import dev.mortise.*; import java.util.*; import ")
        .append(CasePart.class.getName())
        .append(";\n@Export\n");
    for (JsonNode export : part.get("exports")) {
      source.append(
          "@Export(value = CasePart.%s.class, name = %s)\n"
              .formatted(export.get("type").asText(), export.get("name")));
    }
    source.append(
        switch (part.get("policy").asText()) {
          case "shared" -> "@Shared ";
          case "nonShared" -> "@NonShared ";
          default -> "";
        });
    source.append(
        part.get("tagged").asBoolean() ? "@ExportMetadata(key = \"tag\", value = \"t\") " : "");
    source.append(
        "public class "
            + name
            + " implements CasePart, CasePart.A, CasePart.B, CasePart.C, CasePart.D, CasePart.E {\n");
    List<String> fields = new ArrayList<>();
    List<String> parameters = new ArrayList<>();
    StringBuilder assignments = new StringBuilder();
    for (JsonNode wanted : part.get("imports")) {
      String field = "import" + fields.size();
      String declaration = typeOf(wanted) + " " + field;
      fields.add(field);
      if (wanted.get("via").asText().equals("constructor")) {
        parameters.add(annotationOf(wanted) + declaration);
        assignments.append("this." + field + " = " + field + ";");
        source.append("private final " + declaration + ";\n");
      } else {
        source.append(annotationOf(wanted) + "private " + declaration + ";\n");
      }
    }
    source.append(
        "@ImportingConstructor "
            + name
            + "("
            + String.join(", ", parameters)
            + ") {"
            + assignments
            + "}\n");
    return source
        + "public List<Object> imports() { return Arrays.<Object>asList("
        + String.join(", ", fields)
        + "); } }";
  }

  private static String typeOf(JsonNode wanted) {
    String contract = "CasePart." + wanted.get("type").asText();
    String element = wanted.get("lazy").asBoolean() ? "Lazy<" + contract + ">" : contract;
    return switch (wanted.get("cardinality").asText()) {
      case "many" -> "List<" + element + ">";
      case "optional" -> "Optional<" + element + ">";
      default -> element;
    };
  }

  private static String annotationOf(JsonNode wanted) {
    String policy = wanted.get("policy").asText().replace("nonS", "non_s").toUpperCase(Locale.ROOT);
    return "@%s(name = %s, policy = CreationPolicy.%s, having = {%s}) "
        .formatted(
            wanted.get("cardinality").asText().equals("many") ? "ImportMany" : "Import",
            wanted.get("name"),
            policy,
            wanted.get("tagged").asBoolean() ? "\"tag\"" : "");
  }
}
