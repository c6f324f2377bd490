package com.acme.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.acme.api.Greeter;
import dev.mortise.Export;
import dev.mortise.ImportingConstructor;
import dev.mortise.Live;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** A host that prints its plug-ins and greetings, then runs until its input ends. */
public final class Main {
  private Main() {}

  /** The host's own part. */
  @Export
  public static final class Lobby {
    final Live<Greeter> greeters;

    @ImportingConstructor
    public Lobby(Live<Greeter> greeters) {
      this.greeters = greeters;
    }
  }

  /** Takes the plug-in folder and the work folder. */
  public static void main(String[] args) throws IOException {
    try (var plugins =
            DirectoryCatalog.builder(Path.of(args[0]))
                .workFolder(Path.of(args[1]))
                .watch()
                .build();
        var container = CompositionContainer.of(ClasspathCatalog.of("com.acme.host"), plugins)) {
      StringBuilder text = new StringBuilder();
      plugins.plugins().forEach(plugin -> text.append(plugin).append('\n'));
      container
          .get(Lobby.class)
          .greeters
          .all()
          .forEach(greeter -> text.append(greeter.greet()).append('\n'));
      System.out.write(text.append("ready\n").toString().getBytes(UTF_8));
      System.out.flush();
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }
}
