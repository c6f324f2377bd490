package dev.mortise.tests.libraries.plugins;

import com.ctc.wstx.stax.WstxInputFactory;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.io.StringReader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamReader;

@Library(
    name = "Woodstox",
    jars = {"woodstox-core", "stax2-api"},
    heldBy = "only softly.*ThreadLocal.*BufferRecycler",
    unloadsIfOpened = true)
@Export(Work.class)
public class UsesWoodstox implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    WstxInputFactory factory = (WstxInputFactory) XMLInputFactory.newFactory();
    XMLStreamReader reader =
        factory.createXMLStreamReader(new StringReader("<item>" + TEXT + "</item>"));
    reader.nextTag();
    String text = reader.getElementText();
    reader.close();
    return text;
  }
}
