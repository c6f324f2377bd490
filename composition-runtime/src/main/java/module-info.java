/** Catalogs, binding, the container and plug-in loading. */
module dev.mortise.runtime {
  requires transitive dev.mortise;
  requires io.github.classgraph;
  requires java.xml;
  requires org.slf4j;
  requires static org.jspecify;
  // Touched only to release a plug-in that has used them, or if the host asks for an MXBean.
  requires static java.desktop;
  requires static java.management;
  requires static java.sql;

  exports dev.mortise.catalog;
  exports dev.mortise.config;
  exports dev.mortise.container;
  exports dev.mortise.definition;
  exports dev.mortise.management;
  exports dev.mortise.plugin;
  exports dev.mortise.report;
}
