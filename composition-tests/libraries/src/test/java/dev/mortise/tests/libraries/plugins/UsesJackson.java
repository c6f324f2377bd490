package dev.mortise.tests.libraries.plugins;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.util.JsonRecyclerPools;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;

@Library(
    name = "Jackson",
    jars = {"jackson-databind", "jackson-core", "jackson-annotations"})
@Export(Work.class)
public class UsesJackson implements Work {
  public static class Item {
    public String name = "";
  }

  private final ObjectMapper mapper =
      new ObjectMapper(
          JsonFactory.builder().recyclerPool(JsonRecyclerPools.newConcurrentDequePool()).build());

  @Override
  public String run(Ports ports) throws Exception {
    Item item = new Item();
    item.name = TEXT;
    return mapper.readValue(mapper.writeValueAsString(item), Item.class).name;
  }
}
