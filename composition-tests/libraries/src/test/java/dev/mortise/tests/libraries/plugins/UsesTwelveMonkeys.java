package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import javax.imageio.ImageIO;

@Library(
    name = "TwelveMonkeys ImageIO",
    jars = {"imageio-jpeg", "imageio-core", "imageio-metadata", "common-"})
@Export(Work.class)
public class UsesTwelveMonkeys implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(TEXT.length(), 2, BufferedImage.TYPE_3BYTE_BGR), "jpeg", file);
    boolean own =
        ImageIO.getImageReadersByFormatName("jpeg").next().getClass().getClassLoader()
            == getClass().getClassLoader();
    return own
        ? TEXT.substring(0, ImageIO.read(new ByteArrayInputStream(file.toByteArray())).getWidth())
        : "another reader";
  }
}
