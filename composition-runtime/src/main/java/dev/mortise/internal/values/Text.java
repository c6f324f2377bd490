package dev.mortise.internal.values;

/**
 * The text of an element or a setting. Messages use {@link #toString}, which never tells a
 * placeholder's value.
 *
 * @param value the text with its placeholders filled in
 * @param shown the text with only the placeholders' names
 */
public record Text(String value, String shown, boolean isSecret) {
  private static final int MOST_SHOWN = 80;

  public static Text plain(String text) {
    return new Text(text, text, false);
  }

  /** Returns a piece of this text, which is as secret as the whole. */
  public Text piece(String piece) {
    return isSecret ? new Text(piece, shown, true) : plain(piece);
  }

  /** Strips white space, and the invisible characters that come with pasted text. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  public static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF;
  }

  @Override
  public String toString() {
    String brief = shown.length() > MOST_SHOWN ? shown.substring(0, MOST_SHOWN) + "..." : shown;
    return (isSecret ? "The value of \"" : "\"") + brief + "\"";
  }
}
