package com.acme.welcome;

import com.acme.shop.api.Greeter;
import com.acme.shop.api.Shop;
import dev.mortise.Export;
import dev.mortise.ImportingConstructor;

/** A plug-in that imports a Spring bean, and knows nothing of Spring. */
@Export(Greeter.class)
public final class Welcome implements Greeter {
  private final Shop shop;

  @ImportingConstructor
  public Welcome(Shop shop) {
    this.shop = shop;
  }

  @Override
  public String greet(String visitor) {
    return "Welcome to " + shop.name() + ", " + visitor + ".";
  }
}
