package dev.mortise.tests.guide;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A page of the guide.
 *
 * @param files the blocks that follow a file's name and a colon, by that name
 * @param commands the blocks for a shell, in order
 */
record Page(Map<String, String> files, List<String> commands, String text) {
  private static final Pattern BLOCK =
      Pattern.compile("(?s)(?:`([^`\\s]+)`:\n\n)?```(\\w+)\n(.*?)```");

  static Page of(String name) throws IOException {
    String text = Files.readString(Path.of("../../docs/guide", name + ".md"));
    Page page = new Page(new LinkedHashMap<>(), new ArrayList<>(), text);
    for (var block : BLOCK.matcher(text).results().toList()) {
      if (block.group(2).equals("sh")) {
        page.commands.add(block.group(3).strip());
      } else if (!block.group(2).equals("text")) {
        assertThat(block.group(1)).as("the file of %s", block.group(3)).isNotNull();
        page.files.put(block.group(1), block.group(3));
      }
    }
    return page;
  }
}
