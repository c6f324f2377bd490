package dev.mortise.sample.markdown;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Renderer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.BulletList;
import org.commonmark.node.Code;
import org.commonmark.node.Document;
import org.commonmark.node.Emphasis;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Link;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.OrderedList;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.StrongEmphasis;
import org.commonmark.node.Text;
import org.commonmark.node.ThematicBreak;
import org.commonmark.parser.Parser;

/** Turns commonmark's tree into HTML. Raw HTML stays text, and an image is its description. */
@Export(Renderer.class)
public final class MarkdownRenderer implements Renderer {
  /** On some input commonmark's time grows with the square of the length. */
  private static final int MAX_BLOCK_LENGTH = 16_000;

  private static final Map<Class<? extends Node>, String> TAGS =
      Map.of(
          Document.class, "div",
          Paragraph.class, "p",
          BlockQuote.class, "blockquote",
          BulletList.class, "ul",
          OrderedList.class, "ol",
          ListItem.class, "li",
          Emphasis.class, "em",
          StrongEmphasis.class, "strong");

  private final Parser parser =
      Parser.builder().maxOpenBlockParsers(32).maxInlineNesting(32).build();

  @Override
  public String scope() {
    return "markdown";
  }

  @Override
  public Html render(String text, Html html) {
    if (text.length() > MAX_BLOCK_LENGTH) {
      throw new IllegalArgumentException(
          "split blocks of over " + MAX_BLOCK_LENGTH + " characters");
    }
    Node document = parser.parse(text);
    // Each use of a reference repeats its address, which can turn kilobytes into gigabytes.
    if (lengthOfAddresses(document) > 20 * text.length()) {
      throw new IllegalArgumentException("a block repeats a long address too often");
    }
    return convert(document);
  }

  private static int lengthOfAddresses(Node node) {
    int length = node instanceof Link link ? link.getDestination().length() : 0;
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      length += lengthOfAddresses(child);
    }
    return length;
  }

  private static Html convert(Node node) {
    if (node instanceof Text text) {
      return Html.text(text.getLiteral());
    } else if (node instanceof HtmlInline raw) {
      return Html.text(raw.getLiteral());
    } else if (node instanceof HtmlBlock raw) {
      return Html.element("p", Html.text(raw.getLiteral()));
    } else if (node instanceof Code code) {
      return Html.element("code", Html.text(code.getLiteral()));
    } else if (node instanceof FencedCodeBlock code) {
      return Html.element("pre", Html.text(code.getLiteral()));
    } else if (node instanceof IndentedCodeBlock code) {
      return Html.element("pre", Html.text(code.getLiteral()));
    } else if (node instanceof SoftLineBreak) {
      return Html.text(" ");
    } else if (node instanceof HardLineBreak) {
      return Html.emptyElement("br");
    } else if (node instanceof ThematicBreak) {
      return Html.emptyElement("hr");
    } else if (node instanceof Heading heading) {
      return Html.element("h" + heading.getLevel(), children(node));
    } else if (node instanceof Link link) {
      return Html.link(link.getDestination(), children(node));
    }
    String tag = TAGS.get(node.getClass());
    return tag == null ? children(node) : Html.element(tag, children(node));
  }

  private static Html children(Node parent) {
    List<Html> pieces = new ArrayList<>();
    for (Node child = parent.getFirstChild(); child != null; child = child.getNext()) {
      pieces.add(convert(child));
    }
    return Html.join(pieces);
  }
}
