package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.Dispatchers;

@Library(
    name = "Kotlin coroutines",
    jars = {"kotlinx-coroutines-core-jvm", "kotlin-stdlib"})
@Export(Work.class)
public class UsesCoroutines implements Work, AutoCloseable {

  @Override
  public String run(Ports ports) throws Exception {
    return BuildersKt.<String>runBlocking(Dispatchers.getDefault(), (scope, next) -> TEXT);
  }

  @Override
  public void close() {
    Dispatchers.INSTANCE.shutdown();
  }
}
