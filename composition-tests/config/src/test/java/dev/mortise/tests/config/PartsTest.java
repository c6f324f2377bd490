package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.TypeToken;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.container.CompositionScope;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.config.Shop.Annotated;
import dev.mortise.tests.config.Shop.Box;
import dev.mortise.tests.config.Shop.Desk;
import dev.mortise.tests.config.Shop.Greeter;
import dev.mortise.tests.config.Shop.Mailer;
import dev.mortise.tests.config.Shop.Overloads;
import dev.mortise.tests.config.Shop.Session;
import dev.mortise.tests.config.Shop.Smtp;
import dev.mortise.tests.config.Shop.StubMailer;
import dev.mortise.tests.config.Shop.Work;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PartsTest extends ConfigTestBase {
  @Test
  void aContractIsMappedToAClassThroughAliasesOfAliases() {
    var container =
        wire(
            """
            <part contract='Post' class='Stub'/>
            <alias name='Post' type='Mailer'/>
            <alias name='Mailer' type='~Mailer'/>
            <alias name='Stub' type='~StubMailer'/>
            """);
    assertThat(container.get(Mailer.class)).isInstanceOf(StubMailer.class);
    assertThat(container.has(StubMailer.class)).isFalse();
  }

  @Test
  void aPartComesFromItsFileAndLine() {
    var catalog = ConfigCatalog.of(write("<!-- a\nb --><part\n class='~StubMailer'\n/>"));
    assertThat(catalog.parts().get(0).origin()).hasToString("mortise.xml, line 3");
  }

  @Test
  void nameAndPriorityDecideWhichExportIsTaken() {
    var container =
        wire(
            """
            <part contract='~Greeter' class='~Hello'><arg>low</arg></part>
            <part contract='~Greeter' class='~Hello' priority='3'><arg>high</arg></part>
            <part contract='~Greeter' class='~Hello' name='n' priority='9'><arg>named</arg></part>
            """);
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("high x");
    assertThat(container.getAll(Greeter.class)).hasSize(2);
    assertThat(container.get(Greeter.class, "n").greet("x")).isEqualTo("named x");
  }

  public record View(int weight, List<String> tag) {}

  @Test
  void metadataReadsAsTextOrThroughAView() {
    var metadata =
        wire("""
            <part class='~StubMailer'>
              <meta key='weight'>4</meta><meta key='tag'>a</meta><meta key='tag'>b</meta>
            </part>
            """)
            .getExports(StubMailer.class)
            .get(0)
            .metadata();
    assertThat(metadata.asMap()).isEqualTo(Map.of("weight", "4", "tag", List.of("a", "b")));
    assertThat(metadata.as(View.class)).isEqualTo(new View(4, List.of("a", "b")));
  }

  @Test
  void eachLifetimeHoldsItsInstances() {
    var container =
        wire(
            """
            <part class='~Session' name='one' lifetime='shared'/>
            <part class='~Session' name='new' lifetime='non-shared'/>
            <part class='~Session' lifetime='scoped' scope='request'/>
            """);
    assertThat(container.get(Session.class, "one")).isSameAs(container.get(Session.class, "one"));
    assertThat(container.get(Session.class, "new"))
        .isNotSameAs(container.get(Session.class, "new"));
    Session session;
    try (CompositionScope scope = container.openScope("request")) {
      session = scope.get(Session.class);
      assertThat(scope.get(Session.class)).isSameAs(session);
    }
    assertThat(session.closed).isTrue();
  }

  @Test
  void furtherContractsShareTheInstance() {
    var container = wire("<part class='~StubMailer'><export contract='~Mailer' name='m'/></part>");
    assertThat(container.get(Mailer.class, "m")).isSameAs(container.get(StubMailer.class));
  }

  @Test
  void aClosedGenericTypeDecidesTheContractAndTheConversion() {
    var container =
        wire(
            """
            <part contract='~Box[Duration]' class='~Crate'><arg>2s</arg></part>
            <part contract='~Box' class='~Crate[List[int]]'><arg>1, 2</arg></part>
            <part contract='~Box&lt;String>' class='~Crate'><arg import='String' name='s'/></part>
            <value name='s'>text</value>
            """);
    assertThat(container.get(Contract.of(new TypeToken<Box<Duration>>() {})).content())
        .isEqualTo(Duration.ofSeconds(2));
    assertThat(container.get(Contract.of(new TypeToken<Box<List<Integer>>>() {})).content())
        .containsExactly(1, 2);
    assertThat(container.get(Contract.of(new TypeToken<Box<String>>() {})).content())
        .isEqualTo("text");
    assertThat(container.find(Contract.of(new TypeToken<Box<Long>>() {}))).isEmpty();
  }

  @Test
  void theArgumentsChooseTheConstructorAndSettersFollow() {
    var container =
        wire(
            """
            <value name='host'>example</value>
            <value name='retries' type='int'>7</value>
            <part class='~Smtp' name='none'/>
            <part class='~Smtp' name='port'>
              <arg import='String' name='host'/><arg type='int'>587</arg>
              <set property='timeout'>1m</set><set property='retries' import='int' name='retries'/>
            </part>
            <part class='~Smtp' name='service'><arg/><arg type='String'>587</arg></part>
            """);
    assertThat(container.get(Smtp.class, "none").describe()).isEqualTo("localhost:25 PT0S 0");
    assertThat(container.get(Smtp.class, "port").describe()).isEqualTo("example:587 PT1M 7");
    assertThat(container.get(Smtp.class, "service").describe()).isEqualTo("/587 PT0S 0");
  }

  @Test
  void overloadsAreToldApartByWhatIsImportedOrStated() {
    var container =
        wire(
            """
            <part contract='~Greeter' class='~Annotated'/>
            <part contract='~Mailer' class='~StubMailer'/>
            <part class='~Overloads' name='a'><arg import='~Greeter'/></part>
            <part class='~Overloads' name='b'><arg import='~Mailer'/><set property='limit' type='int'>1</set></part>
            <part class='~Overloads' name='c'><arg>5</arg><set property='limit' type='Duration'>1s</set></part>
            """);
    assertThat(container.get(Overloads.class, "a").chosen).isEqualTo("greeter Annotated you");
    assertThat(container.get(Overloads.class, "b").chosen).isEqualTo("mailer stub, count 1");
    assertThat(container.get(Overloads.class, "c").chosen).isEqualTo("int 5, time PT1S");
  }

  @Test
  void anImportTakesTheShapeOfItsParameter() {
    Desk desk =
        wire("""
            <value name='title'>Shop</value>
            <part contract='~Greeter' class='~Annotated' name='g'/>
            <part class='~Desk'>
              <arg import='~Greeter' name='g'/><arg import='~Mailer'/><arg import='String' name='title'/>
            </part>
            """)
            .get(Desk.class);
    assertThat(desk.greeter().get().greet("x")).isEqualTo("Annotated x");
    assertThat(desk.mailer()).isEmpty();
    assertThat(desk.title().all()).containsExactly("Shop");
  }

  @Test
  void aCollectionParameterReceivesAllExports() {
    Shop.Choir choir =
        wire("""
            <part contract='~Greeter' class='~Hello'><arg>a</arg></part>
            <part contract='~Greeter' class='~Hello' priority='1'><arg>b</arg></part>
            <part contract='~Greeter' class='~Hello' name='spare'><arg>c</arg></part>
            <part class='~Choir'><arg import='~Greeter'/><arg import='~Greeter' name='spare'/></part>
            """)
            .get(Shop.Choir.class);
    assertThat(choir.voices()).extracting(each -> each.greet("x")).containsExactly("b x", "a x");
    assertThat(choir.reserve()).extracting(each -> each.get().greet("x")).containsExactly("c x");
  }

  @Test
  void interceptorsRunInNumericOrderOnTheCallsTheySelect() {
    var container =
        wire(
            """
            <part contract='~Greeter' class='~Hello'><arg>Hi</arg><meta key='tone'>warm</meta></part>
            <part contract='~Mailer' class='~StubMailer'/>
            <interceptor class='~Tag' order='10'><calls contract='~Greeter' method='gr*'/><arg>ten</arg></interceptor>
            <interceptor class='~Tag' order='9'><calls annotation='~Audited'/><arg>nine</arg></interceptor>
            <interceptor class='~Tag' order='-10'>
              <calls where='tone, tone=warm'/><calls contract='~Mailer'/><arg>first</arg>
            </interceptor>
            <interceptor class='~Tag'><calls where='tone=cold'/><arg>never</arg></interceptor>
            """);
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("first(nine(ten(Hi x)))");
    assertThat(container.get(Greeter.class).leave()).isEqualTo("first(Bye)");
    assertThat(container.get(Mailer.class).describe()).isEqualTo("first(stub)");
  }

  @Test
  void aRuleOnAClassContractIsReported() {
    var container =
        wire(
            """
            <part class='~StubMailer'/>
            <interceptor class='~Tag'><calls contract='~StubMailer'/><arg>t</arg></interceptor>
            """);
    assertThat(container.report().problems())
        .extracting(Problem::code)
        .containsExactly(ProblemCode.NOT_INTERCEPTED);
  }

  @Test
  void decoratorsWrapAPartOfAnotherCatalogInOrder() {
    write(
        """
        <decorator contract='~Greeter' class='~Suffix' order='1'><arg import='~Greeter'/><arg>-outer</arg></decorator>
        <decorator contract='~Greeter' class='~Suffix' order='2'><arg import='~Greeter'/><arg>-inner</arg></decorator>
        """);
    var container = container(TypeCatalog.of(Annotated.class), ConfigCatalog.of(file()));
    assertThat(container.get(Greeter.class).greet("x")).isEqualTo("Annotated x-inner-outer");
  }

  @Test
  void aPerCallPartGetsANewScopeForEachCall() {
    Work work =
        wire("""
            <part class='~Session' lifetime='scoped' scope='unit'/>
            <part contract='~Work' class='~Job' lifetime='per-call' scope='unit'/>
            """)
            .get(Work.class);
    Session first = work.session();
    assertThat(first.closed).isTrue();
    assertThat(work.session()).isNotSameAs(first);
  }
}
