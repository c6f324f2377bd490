package com.acme.shop;

import com.acme.shop.api.Greeter;
import dev.mortise.Handle;
import dev.mortise.Live;
import java.util.List;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Answers with a line from each plug-in that is in the folder now. */
@RestController
class GreetingController {
  private final Live<Greeter> greeters;

  GreetingController(Live<Greeter> greeters) {
    this.greeters = greeters;
  }

  @GetMapping(path = "/greeting", produces = MediaType.TEXT_PLAIN_VALUE)
  String greeting(@RequestParam(defaultValue = "stranger") String visitor) {
    try (Handle<List<Greeter>> held = greeters.hold()) {
      List<String> lines = held.get().stream().map(greeter -> greeter.greet(visitor)).toList();
      return lines.isEmpty() ? "Nobody is here." : String.join("\n", lines);
    }
  }
}
