package com.acme.greeter;

import dev.mortise.Export;
import java.time.Clock;
import java.time.LocalTime;

@Export(Greeting.class)
public class Greeter implements Greeting {
  private final Clock clock;

  Greeter(Clock clock) {
    this.clock = clock;
  }

  @Override
  public String greet(String name) {
    return (LocalTime.now(clock).getHour() < 12 ? "Good morning, " : "Hello, ") + name;
  }
}
