package dev.mortise.tests.libraries.plugins;

import com.google.protobuf.DynamicMessage;
import com.google.protobuf.StringValue;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;

@Library(
    name = "Protocol Buffers",
    jars = {"protobuf-java"})
@Export(Work.class)
public class UsesProtobuf implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    byte[] bytes = StringValue.of(TEXT).toByteArray();
    return (String)
        DynamicMessage.parseFrom(StringValue.getDescriptor(), bytes)
            .getField(StringValue.getDescriptor().findFieldByName("value"));
  }
}
