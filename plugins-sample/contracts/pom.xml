<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>mortise-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>wiki-contracts</artifactId>
  <name>Mortise sample: contracts</name>
  <description>What the wiki and its plug-ins agree on.</description>

  <!-- Unlike the rest of the sample this module is installed, for plug-ins outside the checkout. -->
  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>
</project>
