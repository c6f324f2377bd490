package com.acme.greeter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.mortise.testkit.PluginHost;
import dev.mortise.testkit.PluginJar;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GreeterTest {
  @RegisterExtension final PluginHost host = PluginHost.create();

  @Test
  void greetsAndUnloads() throws InterruptedException {
    host.fake(Clock.class, Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
    host.install(PluginJar.ofClasses(Greeter.class).id("greeter", "1.0"));

    host.assertComposes();
    assertEquals("Good morning, world", host.container().get(Greeting.class).greet("world"));
    host.assertUnloads("greeter");
  }
}
