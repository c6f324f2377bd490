package dev.mortise.tests.libraries.plugins;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.time.Duration;

@Library(
    name = "Caffeine",
    jars = {"caffeine"})
@Export(Work.class)
public class UsesCaffeine implements Work {
  private final AsyncLoadingCache<Integer, String> cache =
      Caffeine.newBuilder()
          .maximumSize(10)
          .expireAfterWrite(Duration.ofMinutes(1))
          .buildAsync(key -> TEXT);

  @Override
  public String run(Ports ports) throws Exception {
    return cache.get(1).get();
  }
}
