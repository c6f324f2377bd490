package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.io.IOException;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.classic.BasicHttpClientResponseHandler;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;

@Library(
    name = "Apache HttpClient",
    jars = {"httpclient5", "httpcore5"})
@Export(Work.class)
public class UsesHttpClient implements Work, AutoCloseable {
  private final CloseableHttpClient client = HttpClients.createDefault();

  @Override
  public String run(Ports ports) throws Exception {
    return client.execute(new HttpGet(ports.url()), new BasicHttpClientResponseHandler());
  }

  @Override
  public void close() throws IOException {
    client.close();
  }
}
