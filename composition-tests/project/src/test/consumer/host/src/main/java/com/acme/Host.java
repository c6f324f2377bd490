package com.acme;

import dev.mortise.Live;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.nio.file.Path;
import java.util.Scanner;

public class Host {
  public static void main(String[] arguments) {
    try (var plugins = DirectoryCatalog.watching(Path.of("plugins")); // the host
        var container = CompositionContainer.of(plugins)) {
      Live<Greeter> greeters = container.live(Greeter.class); // follows the folder
      for (var names = new Scanner(System.in); names.hasNextLine(); ) {
        String name = names.nextLine();
        System.out.println(greeters.all().stream().map(each -> each.greet(name)).toList());
      }
    }
  }
}
