package com.acme.till;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.mortise.bridge.guice.MortiseModule;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Path;

/** Prices each number of items that is typed, with the discounts that are in ./plugins then. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws IOException {
    try (var plugins = DirectoryCatalog.watching(Path.of("plugins"))) {
      Injector injector =
          Guice.createInjector(
              binder -> binder.bind(PriceList.class).toInstance(new PriceList(250)),
              MortiseModule.of(plugins).expose(Discount.class));
      try {
        serve(injector.getInstance(Till.class));
      } finally {
        injector.getInstance(CompositionContainer.class).close();
      }
    }
  }

  private static void serve(Till till) throws IOException {
    System.out.println("Type a number of items.");
    var input = new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String items = line.strip();
      System.out.println(
          items.matches("[0-9]{1,6}")
              ? till.centsFor(Integer.parseInt(items)) + " cents"
              : "That is not a number from 0 to 999999.");
    }
  }
}
