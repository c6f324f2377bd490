package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import org.jsoup.Jsoup;

@Library(
    name = "jsoup",
    jars = {"jsoup"})
@Export(Work.class)
public class UsesJsoup implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    return Jsoup.parse("<p><b>" + TEXT + "</p>").select("p > b").text();
  }
}
