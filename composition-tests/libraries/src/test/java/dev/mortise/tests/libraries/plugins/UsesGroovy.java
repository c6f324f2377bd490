package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import groovy.lang.GroovyShell;
import java.util.Objects;
import org.codehaus.groovy.control.CompilerConfiguration;
import org.codehaus.groovy.reflection.ClassInfo;
import org.codehaus.groovy.runtime.InvokerHelper;

@Library(
    name = "Groovy",
    jars = {"groovy"})
@Export(Work.class)
public class UsesGroovy implements Work, AutoCloseable {

  @Override
  public String run(Ports ports) throws Exception {
    CompilerConfiguration compiler = new CompilerConfiguration();
    compiler.getOptimizationOptions().put(CompilerConfiguration.INVOKEDYNAMIC, false);
    return (String)
        new GroovyShell(compiler).evaluate("'MORTISE'.collect { it.toLowerCase() }.join()");
  }

  @Override
  public void close() {
    ClassInfo.getAllClassInfo().stream()
        .map(ClassInfo::getTheClass)
        .filter(Objects::nonNull)
        .forEach(InvokerHelper::removeClass);
  }
}
