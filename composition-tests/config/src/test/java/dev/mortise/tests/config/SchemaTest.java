package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mortise.config.ConfigCatalog;
import dev.mortise.report.ChangeRefusedException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Holds the schema and the reader together. In a profile not chosen, only the form is checked. */
class SchemaTest extends ConfigTestBase {
  /** The least that each element needs, and where it can stand. */
  private static final Map<String, String> PLACES =
      Map.ofEntries(
          Map.entry("alias", "<alias name='a' type='T' @>#</alias>"),
          Map.entry("value", "<value name='a' @>#</value>"),
          Map.entry("part", "<part class='C' @>#</part>"),
          Map.entry("interceptor", "<interceptor class='C' @>#<calls/></interceptor>"),
          Map.entry("decorator", "<decorator class='C' contract='T' @>#</decorator>"),
          Map.entry("disable", "<disable contract='T' @>#</disable>"),
          Map.entry("arg", "<part class='P'><arg @>#</arg></part>"),
          Map.entry("set", "<part class='P'><set property='p' @>#</set></part>"),
          Map.entry("meta", "<part class='P'><meta key='k' @>#</meta></part>"),
          Map.entry("export", "<part class='P'><export contract='T' @>#</export></part>"),
          Map.entry("item", "<value name='v'><item @>#</item></value>"),
          Map.entry("calls", "<interceptor class='P'><calls @>#</calls></interceptor>"));

  /** The reader's rules about attributes that go together, which XSD 1.0 cannot say. */
  private static final Pattern BEYOND_XSD =
      Pattern.compile("go only together|needs \"import\"|<disable> needs a");

  private static String schema;
  private static Validator validator;

  private int accepted;
  private int refused;

  @BeforeAll
  static void readTheSchemaFromTheJar() throws Exception {
    schema = resource("/dev/mortise/config/mortise-1.xsd");
    validator =
        SchemaFactory.newDefaultInstance()
            .newSchema(new StreamSource(new StringReader(schema)))
            .newValidator();
  }

  private static Set<String> declared(String kind) throws Exception {
    NodeList all =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(schema)))
            .getElementsByTagName("xs:" + kind);
    Set<String> names = new TreeSet<>();
    for (int i = 0; i < all.getLength(); i++) {
      names.add(((Element) all.item(i)).getAttribute("name"));
    }
    return names;
  }

  private static boolean isValid(String text) throws IOException {
    try {
      validator.validate(new StreamSource(new StringReader(text)));
      return true;
    } catch (SAXException invalid) {
      return false;
    }
  }

  private void assertBothAgreeOn(String entry) throws IOException {
    assertBothAgreeOnFile(
        xml("<profile name='idle'>" + entry.replaceAll("[@#]", "") + "</profile>"));
  }

  private void assertBothAgreeOnFile(String text) throws IOException {
    var thrown =
        catchThrowableOfType(
            ChangeRefusedException.class, () -> ConfigCatalog.of(writeWhole(text)));
    boolean reads =
        thrown == null
            || thrown.problems().stream().allMatch(p -> BEYOND_XSD.matcher(p.message()).find());
    assertThat(isValid(text)).as("%s%s", text, thrown).isEqualTo(reads);
    accepted += reads ? 1 : 0;
    refused += reads ? 0 : 1;
  }

  private void assertBothAnswersOccurred() {
    assertThat(accepted).isPositive();
    assertThat(refused).isPositive();
  }

  @Test
  void theFileOfVersionOneIsValidAndUsesEveryName() throws Exception {
    String fixture = resource("/version-1.xml");
    assertThat(isValid(fixture)).isTrue();
    assertThat(declared("element")).allMatch(name -> fixture.contains("<" + name));
    assertThat(declared("attribute")).allMatch(name -> fixture.contains(" " + name + "=\""));
  }

  @Test
  void bothTakeTheSameAttributesOnEachElement() throws Exception {
    for (String place : PLACES.values()) {
      for (String name : declared("attribute")) {
        String own = place.substring(place.lastIndexOf('<', place.indexOf('@')));
        String present = " " + name + "='\\w+'(?=[^<]*@)";
        if (Pattern.compile(present).matcher(own).find()) {
          assertBothAgreeOn(place.replaceFirst(present, ""));
        }
        for (String value : List.of(" ", "1", "true", "shared")) {
          assertBothAgreeOn(
              place.replaceFirst(present, "").replace("@", name + "='" + value + "'"));
        }
      }
    }
    assertBothAnswersOccurred();
  }

  @Test
  void bothTakeTheSameContentInEachElement() throws Exception {
    assertThat(declared("element")).containsAll(PLACES.keySet()).hasSize(PLACES.size() + 2);
    List<String> contents =
        new ArrayList<>(List.of(" ", "text", "<other/>", "<profile name='q'/>"));
    PLACES.forEach(
        (tag, place) ->
            contents.add(
                place
                    .substring(
                        place.indexOf("<" + tag), place.indexOf("</" + tag) + tag.length() + 3)
                    .replaceAll("[@#]", "")));
    for (String content : contents) {
      assertBothAgreeOn(content);
      for (String place : PLACES.values()) {
        assertBothAgreeOn(place.replace("#", content));
      }
    }
    assertBothAgreeOn("<interceptor class='C'><arg/></interceptor>");
    assertBothAnswersOccurred();
  }

  @Test
  void bothTakeTheSameNumbersLifetimesAndRoots() throws IOException {
    for (String number :
        List.of("+5", " -0 ", "2147483647", "2147483648", "-2147483648", "1.0", "1e3", "٣")) {
      assertBothAgreeOn("<part class='C' priority='" + number + "'/>");
    }
    for (String lifetime : List.of("non-shared", " scoped", "per-call", "Shared")) {
      assertBothAgreeOn("<part class='C' lifetime='" + lifetime + "'/>");
    }
    for (String root :
        List.of(
            "",
            "version=' 1'",
            "version='1.0'",
            "version='1' xmlns='urn:x'",
            "version='1' x='y'",
            "version='1' profile=''")) {
      assertBothAgreeOnFile("<mortise " + root + "/>");
    }
    assertBothAgreeOnFile(xml("<profile/>"));
    assertBothAnswersOccurred();
  }

  @Test
  void everyExampleInTheManualHasAValidForm() throws IOException {
    Matcher blocks =
        Pattern.compile("(?s)```xml\\R(.*?)```")
            .matcher(Files.readString(Path.of("../../docs/configuration.md")));
    assertThat(blocks.results().map(block -> block.group(1)).toList())
        .isNotEmpty()
        .allSatisfy(
            text ->
                assertThat(isValid(text.contains("<mortise") ? text : xml(text)))
                    .as(text)
                    .isTrue());
  }
}
