package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import org.yaml.snakeyaml.Yaml;

@Library(
    name = "SnakeYAML",
    jars = {"snakeyaml"})
@Export(Work.class)
public class UsesSnakeYaml implements Work {
  public static class Item {
    public String name = "";
  }

  @Override
  public String run(Ports ports) throws Exception {
    return new Yaml().loadAs("name: " + TEXT, Item.class).name;
  }
}
