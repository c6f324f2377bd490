package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.io.ByteArrayOutputStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.rendering.PDFRenderer;

@Library(
    name = "PDFBox",
    jars = {"pdfbox-3", "pdfbox-io", "fontbox", "commons-logging"})
@Export(Work.class)
public class UsesPdfBox implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (PDDocument document = new PDDocument()) {
      document.addPage(new PDPage());
      document.getDocumentInformation().setTitle(TEXT);
      document.save(file);
    }
    try (PDDocument document = Loader.loadPDF(file.toByteArray())) {
      return new PDFRenderer(document).renderImage(0).getWidth() == 612
          ? document.getDocumentInformation().getTitle()
          : "not a letter";
    }
  }
}
