package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import freemarker.template.Configuration;
import freemarker.template.Template;
import java.io.StringWriter;

@Library(
    name = "FreeMarker",
    jars = {"freemarker"})
@Export(Work.class)
public class UsesFreeMarker implements Work {
  public static class Item {
    public String getName() {
      return "MORTISE";
    }
  }

  @Override
  public String run(Ports ports) throws Exception {
    StringWriter text = new StringWriter();
    new Template("own", "${name?lower_case}", new Configuration(Configuration.VERSION_2_3_34))
        .process(new Item(), text);
    return text.toString();
  }
}
