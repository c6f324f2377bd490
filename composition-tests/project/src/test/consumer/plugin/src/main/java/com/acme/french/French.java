package com.acme.french;

import com.acme.Greeter;
import dev.mortise.Export;

@Export(Greeter.class) // the plug-in: a plain jar, with no descriptor
public class French implements Greeter {
  public String greet(String name) {
    return "Bonjour, " + name;
  }
}
