package dev.mortise.sample.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import javax.xml.parsers.SAXParserFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

/** One host with all the sample's plug-ins, and many texts. */
class MarkupIT {
  private static final int MIB = 1 << 20;
  private static Host host;

  @BeforeAll
  static void start(@TempDir Path scratch) throws IOException {
    host = Host.serving(scratch, Host.BUILT);
  }

  @AfterAll
  static void stop() {
    host.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      *bold* and _italic_  | <strong>bold</strong> and <em>italic</em>
      ! A *big* one        | <h1>A <strong>big</strong> one</h1>
      *_both_*             | <strong><em>both</em></strong>
      *a _b* c_            | <strong>a _b</strong> c_
      2 * 3 * 4, a_b_c     | 2 * 3 * 4, a_b_c
      [Title of Page]      | <a href="/title-of-page">Title of Page</a>
      [Crème & Café!]      | <a href="/crème-café">Crème &amp; Café!</a>
      :: text              | <blockquote><blockquote>text</blockquote></blockquote>
      ':: spaces  '        | <blockquote><blockquote>spaces</blockquote></blockquote>
      : *[A]*              | <blockquote><strong><a href="/a">A</a></strong></blockquote>
      <b>&amp;             | &lt;b&gt;&amp;amp;
      [a" onclick="b]      | <a href="/a-onclick-b">a&quot; onclick=&quot;b</a>
      """)
  void wikiTextBecomesHtml(String text, String html) throws Exception {
    assertThat(host.preview(text)).isEqualTo(html);
  }

  @Test
  void aTermIsExplainedByTheRemoteService() throws Exception {
    assertThat(host.preview("{{Part}} {{<x>}}"))
        .isEqualTo(
            "<abbr title=\"A class that the container builds and wires\">Part</abbr> <abbr title=\"Not in the glossary\">&lt;x&gt;</abbr>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      *a* **b** `c`             | <em>a</em> <strong>b</strong> <code>c</code>
      [a](/b?c=d:e)             | <a href="/b?c=d:e">a</a>
      [a](https://example.org)  | <a href="https://example.org">a</a>
      <script>x</script>        | &lt;script&gt;x&lt;/script&gt;
      a <img src=x>             | a &lt;img src=x&gt;
      [a](javascript:x)         | a
      [a](JAVA&#9;SCRIPT&#58;x) | a
      [a](< data:text/html,x>)  | a
      <javascript:x>            | javascript:x
      ![a](/b.png)              | a
      """)
  void markdownIsRenderedWithoutRawHtmlOrScriptLinks(String markdown, String html)
      throws Exception {
    assertThat(host.preview("{markdown}\n" + markdown + "\n{/markdown}"))
        .isEqualTo("<div><p>" + html + "</p></div>");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-16BE,false"})
  void textIsReadAsEditorsSaveIt(Charset charset, boolean marked) throws Exception {
    String text = (marked ? "\uFEFF" : "") + "! Café \r\n*b*\r! c";
    assertThat(host.post(text.getBytes(charset)).body())
        .isEqualTo("<h1>Café</h1>\n<strong>b</strong>\n<h1>c</h1>");
  }

  @Test
  void aTextOverTheLimitIsRefusedInOneLine() throws Exception {
    HttpResponse<String> answer = host.post(new byte[3 * MIB]);
    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).isEqualTo("The text is over the limit of 1 MiB.\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"*a _b", "[", "{{a}}", ":: a\n", "! \t", "{markdown}\n{/markdown}\n"})
  void aMebibyteOfOneMarkIsWellFormed(String piece) throws Exception {
    assertWellFormed(host.preview(piece.repeat(MIB / piece.length())));
  }

  @ParameterizedTest
  @ValueSource(strings = {">", "- ", "*a **b ", "[a](", "![[]()"})
  void deeplyNestedMarkdownIsWellFormed(String piece) throws Exception {
    String block = "{markdown}\n" + piece.repeat(15_000 / piece.length()) + "x\n{/markdown}\n";
    assertWellFormed(host.preview(block));
  }

  @Test
  void markdownThatWouldTakeTooLongStaysAsTypedWithTheReason() throws Exception {
    String tooLong = "{markdown}\n" + "![[]()".repeat(100_000);
    assertThat(host.preview(tooLong)).startsWith(tooLong).contains("over 16000 characters");

    String swelling = "{markdown}\n[a]: /" + "x".repeat(8_000) + "\n\n" + "[a] ".repeat(1_000);
    assertThat(host.preview(swelling)).startsWith(swelling).contains("repeats a long address");
  }

  @Test
  void anyJumbleOfMarksIsWellFormed() throws Exception {
    List<String> pieces =
        List.of(
            "*",
            "_",
            "[",
            "]",
            "](",
            ")",
            "{{",
            "}}",
            "\n",
            "\n! ",
            "\n:: ",
            " ",
            "a",
            "b",
            "<i>",
            "&",
            "\"",
            "`",
            "\1",
            "\n{markdown}\n",
            "\n{/markdown}\n");
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    while (text.length() < 200_000) {
      text.append(pieces.get(random.nextInt(pieces.size())));
    }
    String html = host.preview(text.toString());
    assertThat(html).contains("<strong>", "<blockquote>", "<div>").doesNotContain("<i>");
    assertWellFormed(html);
  }

  private static void assertWellFormed(String html) throws Exception {
    assertThat(html.indexOf("title=\"Problem\"")).as("where a problem is shown").isNegative();
    assertThat(html.length()).as("the length of the HTML").isGreaterThan(10_000);
    SAXParserFactory factory = SAXParserFactory.newInstance();
    var parser = factory.newSAXParser();
    // Newer JDKs count each &lt; against these limits.
    parser.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    parser.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    parser.parse(
        new InputSource(new StringReader("<page>" + html + "</page>")), new DefaultHandler());
  }
}
