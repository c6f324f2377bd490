package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

@Library(
    name = "OkHttp",
    jars = {"okhttp-jvm", "okio-jvm", "kotlin-stdlib"},
    heldBy = "the thread \"(Okio Watchdog|OkHttp)")
@Export(Work.class)
public class UsesOkHttp implements Work, AutoCloseable {
  private final OkHttpClient client = new OkHttpClient();

  @Override
  public String run(Ports ports) throws Exception {
    try (Response response =
        client.newCall(new Request.Builder().url(ports.url()).build()).execute()) {
      return response.body().string();
    }
  }

  @Override
  public void close() {
    client.dispatcher().executorService().shutdown();
    client.connectionPool().evictAll();
  }
}
