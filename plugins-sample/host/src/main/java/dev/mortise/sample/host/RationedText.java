package dev.mortise.sample.host;

/** A text that can be read only so often, which stops a pattern that backtracks without end. */
final class RationedText implements CharSequence {
  private final String text;
  private long readsLeft;

  RationedText(String text) {
    this.text = text;
    readsLeft = 10_000_000 + 50L * text.length();
  }

  @Override
  public char charAt(int index) {
    if (--readsLeft < 0) {
      throw new IllegalStateException("its pattern backtracks too much on this text");
    }
    return text.charAt(index);
  }

  @Override
  public int length() {
    return text.length();
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return text.subSequence(start, end);
  }

  @Override
  public String toString() {
    return text;
  }
}
