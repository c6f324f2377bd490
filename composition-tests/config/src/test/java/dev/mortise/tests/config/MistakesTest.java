package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mortise.CompositionException;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MistakesTest extends ConfigTestBase {
  @Test
  void allMistakesComeInOneExceptionWithFileLineAndNearestName() {
    write(
        """
        <vaule name='a'>1</vaule>
        <part clas='~Smtp'/>
        <part class='~Smpt'/>
        <part class='~Smtp'>
          <arg>host</arg>
          <arg type='int'>many</arg>
          <set property='timeuot'>1s</set>
        </part>
        <value name='day' type='java.time.DayOfWeek'>MUNDAY</value>
        """);
    assertThatThrownBy(() -> ConfigCatalog.of(file()))
        .isInstanceOf(CompositionException.class)
        .hasMessage(
            """
            Cannot use the configuration FILE.
            mortise.xml, line 2
              [invalid-configuration] <mortise> cannot hold <vaule>. Did you mean "value"?
            mortise.xml, line 3
              [invalid-configuration] <part> has no attribute "clas". Did you mean "class"?
            mortise.xml, line 4
              [invalid-configuration] There is no class or alias ~Smpt. Did you mean "~Smtp"?
            mortise.xml, line 7
              [invalid-configuration] "many" is not a whole number of 32 bits, in plain digits.
            mortise.xml, line 8
              [invalid-configuration] Smtp has no public setter for "timeuot". Did you mean "timeout"?
            mortise.xml, line 10
              [invalid-configuration] "MUNDAY" is no DayOfWeek. Did you mean "MONDAY"?\
            """
                .replace("~", SHOP)
                .replace("FILE", file().toString()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <alias name='Mailer' type='~Smtp'/><part class='Mailre'/> | Did you mean "Mailer"?
          <value name='v' type='Duraton'>1s</value> | Did you mean "Duration"?
          <value name='v' type='java.time.Duratoin'>1s</value> | Did you mean "java.time.Duration"?
          <part class='dev.mortise.tests.confg.Shop'/> | Did you mean "dev.mortise.tests.config.Shop"?
          <part class='nowhere.Thing'/> | If it is in a plug-in, give the entry plugin="its id".
          <alias name='A' type='B'/><alias name='B' type='List[A]'/><part class='A'/> | The alias "A" stands for itself.
          <alias name='A' type='URI'/><alias name='A' type='Path'/> | The alias "A" is declared at line 2 already.
          <profile name='p'/><profile name='p'/> | The profile "p" is declared at line 2 already.
          <part class='~Smtp'/><part class='~Smtp'/> | repeats that of line 2.
          <value name='v'>a</value><value name='v'>b</value> | The value "v" is declared at line 2 already.
          <part class='List[String'/> | is no type name
          <part class='int[]'/> | is no class that can be built
          <part class='~Crate[int, int]'/> | Crate takes 1 type arguments, not 2.
          <part contract='~Box[int]' class='~Crate[URI]'><arg>a</arg></part> | not a ~Box<java.lang.Integer>.
          <part contract='~Greeter' class='~Smtp'/> | ~Smtp does not implement ~Greeter.
          <part class='~Mailer'/> | Mailer is abstract
          <part class='~Smtp' lifetime='singleton'/> | Choose from: non-shared, per-call, scoped, shared.
          <part class='~Smtp' lifetime='scoped'/> | go only together
          <part class='~Smtp' scope='s'/> | go only together
          <part class='~Smtp' lifetime='per-call' scope='s'/> | must be an interface
          <part class='~Smtp' priority='high'/> | must be a whole number
          <part class='~Smtp' name=' '/> | The attribute "name" is empty.
          <part class='~Smtp' name='${X}'/> | Attributes take no placeholders
          <part class='~Smtp'>text</part> | <part> takes no text.
          <part class='~Smtp'><arg>a</arg></part> | it has () and (String, String) and (String, int).
          <part class='~Smtp'><arg>a</arg><arg>1</arg></part> | more than one constructor that fits
          <part class='~Hello'><arg type='int'>1</arg></part> | The parameter is a String, not a int.
          <part class='~Hello'><arg import='~Mailer'/></part> | takes a String, but is given a Mailer.
          <part class='~Hello'><arg import='String'>a</arg></part> | takes only one of
          <part class='~Hello'><arg name='word'>a</arg></part> | needs "import"
          <part class='~Hello'><arg><item>a</item></arg></part> | not a String.
          <part class='~Job'><arg>a</arg></part> | Text cannot be converted to ~Session.
          <part class='~Smtp'><set property='retries'>1</set><set property='retries'>2</set></part> | is set twice
          <value name='v'>${java.hmoe}</value> | Did you mean "java.home"?
          <value name='v'>${open</value> | lacks its closing brace
          <value name='v'>${:a}</value> | must be ${NAME}
          <value name='v' static='java.io.File'/> | must be member@Class
          <value name='v' static='seperator@java.io.File'/> | Did you mean "separator"?
          <value name='v' static='UTC.totalSecond@java.time.ZoneOffset'/> | Did you mean "totalSeconds"?
          <value name='v' static='NOTHING@~Statics'/> | is null.
          <value name='v' static='broken@~Statics'/> | threw java.lang.IllegalStateException: not today
          <value name='v' type='int' static='ZERO@Duration'/> | is a java.time.Duration
          <interceptor class='~Tag'><arg>t</arg></interceptor> | needs <calls>
          <interceptor class='~Smtp'><calls/></interceptor> | does not implement dev.mortise.Interceptor.
          <interceptor class='~Tag'><calls contract='~Greeter' method='gret'/><arg/></interceptor> | Did you mean "greet"?
          <interceptor class='~Tag'><calls annotation='java.lang.Override'/><arg/></interceptor> | retained at run time
          <decorator contract='~Mailer' class='~StubMailer'/> | so it must import one to wrap.
          <disable name='n'/> | <disable> needs a "class"
          <profile name='idle'><prat class='X'/></profile> | Did you mean "part"?
          <part class='~Smtp'></prat> | The XML cannot be read.
          """)
  void aMistakeIsReportedOnceAndSaysWhatIsWrong(String entry, String expected) {
    assertThat(mistakes(entry)).singleElement().asString().startsWith("2: ").contains(expected);
  }

  @Test
  void aMissingPlaceholderHidesNoOtherMistakeOfItsEntry() {
    assertThat(
            mistakes(
                "<part class='~Smtp'>\n<arg>${NOT_SET_HERE}</arg>\n<arg type='int'>x</arg></part>"))
        .extracting(mistake -> mistake.substring(0, 1))
        .containsExactly("3", "4");
  }

  @Test
  void aMissingImportIsTheContainersToReport() {
    assertThat(wire("<part class='~Job'/>").report().problems())
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem.code()).isEqualTo(ProblemCode.MISSING_EXPORT);
              assertThat(problem.origin().orElseThrow()).hasToString("mortise.xml, line 2");
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          `` | The file is empty
          <beans/> | The root must be <mortise version="1">
          <mortise/> | needs the attribute "version"
          <mortise version='2'><novelty/></mortise> | this release of Mortise reads only version 1.
          <?xml version='1.0' encoding='klingon'?><mortise version='1'/> | The encoding "klingon" is unknown.
          """)
  void aFileOfAnotherKindGetsOneClearMessage(String text, String expected) {
    assertThat(mistakesIn(writeWhole(text))).singleElement().asString().contains(expected);
  }

  @Test
  void aMissingFileOrAFolderIsNamed() {
    assertThat(mistakesIn(file())).containsExactly("0: There is no file " + file() + ".");
    assertThat(mistakesIn(folder)).containsExactly("0: There is no file " + folder + ".");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<!DOCTYPE mortise [<!ENTITY e 'inner'>]>",
        "<!DOCTYPE mortise [<!ENTITY e SYSTEM 'OTHER'>]>",
        "<!DOCTYPE mortise [<!ENTITY % p SYSTEM 'OTHER'> %p;]>",
        "<!DOCTYPE mortise SYSTEM 'OTHER'>"
      })
  void dtdsAndExternalEntitiesAreRefused(String doctype) throws IOException {
    Path other = Files.writeString(folder.resolve("other.dtd"), "<!ENTITY e 'outer'>");
    writeWhole(
        doctype.replace("OTHER", other.toUri().toString()) + xml("<value name='v'>&e;</value>"));
    assertThat(mistakesIn(file()))
        .containsExactly(
            "1: The XML cannot be read. DTDs and external entities are refused; remove the <!DOCTYPE>.");
  }

  @Test
  void deepNestingIsAMistakeAndNoCrash() {
    assertThat(mistakes("<profile name='p'>".repeat(20_000) + "</profile>".repeat(20_000)))
        .hasSize(1);
    assertThat(mistakes("<part class='" + "List[".repeat(20_000) + "'/>")).hasSize(1);
    assertThat(
            mistakes("<value name='v'>" + "${a:".repeat(20_000) + "}".repeat(20_000) + "</value>"))
        .hasSize(1);
  }

  @Test
  void aDamagedFileIsReadOrRefusedButNeverCrashes() throws IOException {
    String clean =
        xml(
            """
            <alias name='L' type='List[int]'/><value name='v' type='L'><item>${a:1}</item></value>
            <profile name='p'><disable contract='L' name='v'/></profile>
            <value name='w' static='ZERO.seconds@Duration'><meta key='k'>v</meta></value>
            """);
    Random random = new Random(6);
    int refused = 0;
    for (int round = 0; round < 300; round++) {
      StringBuilder text = new StringBuilder(clean);
      int at = random.nextInt(clean.length());
      Files.writeString(file(), text.delete(at, at + 1 + random.nextInt(6)));
      Throwable thrown = catchThrowable(() -> ConfigCatalog.of(file(), "p"));
      if (thrown != null) {
        refused++;
        assertThat(thrown)
            .as("%s", text)
            .isInstanceOf(ChangeRefusedException.class)
            .hasMessageNotContaining("java.lang.Null");
      }
    }
    assertThat(refused).isBetween(200, 299);
  }
}
