package dev.mortise.tests.libraries.plugins;

import com.google.gson.Gson;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;

@Library(
    name = "Gson",
    jars = {"gson"})
@Export(Work.class)
public class UsesGson implements Work {
  public static class Item {
    public String name = "";
  }

  private final Gson gson = new Gson();

  @Override
  public String run(Ports ports) throws Exception {
    Item item = new Item();
    item.name = TEXT;
    return gson.fromJson(gson.toJson(item), Item.class).name;
  }
}
