package com.acme.guestbook;

import com.acme.shop.api.Shop;
import dev.mortise.PluginContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Serves the data of static/guestbook/index.html. */
@RestController
@RequestMapping("/guestbook/entries")
class GuestbookController {
  record Page(String title, String version, long count, List<String> latest) {}

  record Signature(@Nullable String words) {}

  private final Entries entries;
  private final String title;
  private final String version;

  GuestbookController(
      Entries entries, Shop shop, PluginContext plugin, @Value("${title}") String title) {
    this.entries = entries;
    this.title = shop.name() + " " + title;
    this.version = plugin.version();
  }

  @GetMapping
  Page read() {
    return new Page(
        title,
        version,
        entries.count(),
        entries.findTop20ByOrderByIdDesc().stream().map(entry -> entry.words).toList());
  }

  @PostMapping
  Page sign(@RequestBody Signature signature) {
    String words = signature.words() == null ? "" : signature.words().strip();
    if (words.isEmpty() || words.length() > 200) {
      throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "Write 1 to 200 characters");
    }
    Entry entry = new Entry();
    entry.words = words;
    entries.save(entry);
    return read();
  }
}
