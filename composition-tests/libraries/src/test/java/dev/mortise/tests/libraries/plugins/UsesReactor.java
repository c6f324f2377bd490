package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@Library(
    name = "Reactor",
    jars = {"reactor-core", "reactive-streams"})
@Export(Work.class)
public class UsesReactor implements Work, AutoCloseable {

  @Override
  public String run(Ports ports) throws Exception {
    return Mono.just(TEXT)
        .publishOn(Schedulers.parallel())
        .subscribeOn(Schedulers.boundedElastic())
        .block();
  }

  @Override
  public void close() {
    Schedulers.shutdownNow();
  }
}
