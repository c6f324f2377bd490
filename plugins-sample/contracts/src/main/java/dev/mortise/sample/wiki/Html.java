package dev.mortise.sample.wiki;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A piece of well-formed HTML. Immutable. No method takes markup as a string, so neither a typed
 * text nor a careless plug-in can leave a tag open or put a script in the page.
 */
public final class Html {
  private static final Set<String> EMPTY_TAGS = Set.of("br", "hr");
  private static final Set<String> TAGS =
      Set.of(
          "abbr",
          "blockquote",
          "code",
          "del",
          "div",
          "em",
          "h1",
          "h2",
          "h3",
          "h4",
          "h5",
          "h6",
          "ins",
          "kbd",
          "li",
          "mark",
          "ol",
          "p",
          "pre",
          "small",
          "span",
          "strong",
          "sub",
          "sup",
          "table",
          "td",
          "th",
          "tr",
          "ul");
  private static final Pattern SAFE_ADDRESS =
      Pattern.compile("(?i)https?://|mailto:|[^:/?#]*+(?!:)");

  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  /** Returns the text, escaped. */
  public static Html text(String text) {
    return new Html(escape(text));
  }

  /** Returns the pieces one after another. */
  public static Html join(List<Html> pieces) {
    StringBuilder markup = new StringBuilder();
    pieces.forEach(piece -> markup.append(piece.markup));
    return new Html(markup.toString());
  }

  /** Returns {@code br} or {@code hr}; any other tag is an {@link IllegalArgumentException}. */
  public static Html emptyElement(String tag) {
    return new Html("<" + allowed(tag, EMPTY_TAGS) + "/>");
  }

  /** Returns an element, or throws {@link IllegalArgumentException} unless it only formats text. */
  public static Html element(String tag, Html content) {
    return enclose(allowed(tag, TAGS), "", content);
  }

  /** Returns an {@link #element(String, Html) element} with a tooltip. */
  public static Html element(String tag, String tooltip, Html content) {
    return enclose(allowed(tag, TAGS), " title=\"" + escape(tooltip) + "\"", content);
  }

  /** Returns a link to a relative, HTTP or mail address; for any other, the content alone. */
  public static Html link(String address, Html content) {
    return SAFE_ADDRESS.matcher(address).lookingAt()
        ? enclose("a", " href=\"" + escape(address) + "\"", content)
        : content;
  }

  private static Html enclose(String tag, String attributes, Html content) {
    return new Html("<" + tag + attributes + ">" + content.markup + "</" + tag + ">");
  }

  private static String allowed(String tag, Set<String> tags) {
    if (!tags.contains(tag)) {
      throw new IllegalArgumentException(
          "<" + tag + "> is not one of " + tags.stream().sorted().toList());
    }
    return tag;
  }

  private static String escape(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> escaped.append("&amp;");
        case '<' -> escaped.append("&lt;");
        case '>' -> escaped.append("&gt;");
        case '"' -> escaped.append("&quot;");
        case '\n', '\t' -> escaped.append(c);
        default -> escaped.append(Character.isISOControl(c) || c >= 0xFFFE ? '\uFFFD' : c);
      }
    }
    return escaped.toString();
  }

  /** Returns the markup. */
  @Override
  public String toString() {
    return markup;
  }
}
