/** Two-way integration with DI containers. An application requires the container that it uses. */
module dev.mortise.bridge {
  requires transitive dev.mortise.runtime;
  requires org.slf4j;
  requires static org.jspecify;
  requires static com.google.guice;
  requires static jakarta.persistence;
  requires static jakarta.servlet;
  requires static java.sql;
  requires static micrometer.core;
  requires static spring.aop;
  requires static spring.beans;
  requires static spring.context;
  requires static spring.core;
  requires static spring.jdbc;
  requires static spring.orm;
  requires static spring.security.config;
  requires static spring.tx;
  requires static spring.web;
  requires static spring.webmvc;
  requires static spring.boot;
  requires static spring.boot.actuator;
  requires static spring.boot.autoconfigure;
  requires static spring.boot.health;

  exports dev.mortise.bridge;
  exports dev.mortise.bridge.boot;
  exports dev.mortise.bridge.guice;
  exports dev.mortise.bridge.metrics;
  exports dev.mortise.bridge.spring;

  // The containers call into these by reflection.
  opens dev.mortise.bridge.boot;
  opens dev.mortise.bridge.guice;
  opens dev.mortise.bridge.spring;
}
