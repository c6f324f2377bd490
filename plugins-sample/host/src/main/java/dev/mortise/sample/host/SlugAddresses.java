package dev.mortise.sample.host;

import dev.mortise.Export;
import dev.mortise.sample.wiki.PageAddresses;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts "Title of Page" at {@code /title-of-page}. */
@Export(PageAddresses.class)
final class SlugAddresses implements PageAddresses {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");

  @Override
  public String of(String title) {
    return BETWEEN_WORDS
        .splitAsStream(Normalizer.normalize(title.toLowerCase(Locale.ROOT), Normalizer.Form.NFC))
        .filter(word -> !word.isEmpty())
        .collect(Collectors.joining("-", "/", ""));
  }
}
