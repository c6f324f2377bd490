package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.io.StringReader;
import java.io.StringWriter;

@Library(
    name = "JAXB",
    jars = {
      "jaxb-runtime",
      "jaxb-core",
      "jakarta.xml.bind-api",
      "jakarta.activation-api",
      "angus-activation",
      "txw2",
      "istack"
    })
@Export(Work.class)
public class UsesJaxb implements Work {
  @XmlRootElement
  public static class Item {
    public String name = "";
  }

  @Override
  public String run(Ports ports) throws Exception {
    JAXBContext context = JAXBContext.newInstance(Item.class);
    Item item = new Item();
    item.name = TEXT;
    StringWriter xml = new StringWriter();
    context.createMarshaller().marshal(item, xml);
    return ((Item) context.createUnmarshaller().unmarshal(new StringReader(xml.toString()))).name;
  }
}
