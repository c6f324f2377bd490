<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>wiki-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>markdown</artifactId>
  <name>Mortise sample: Markdown</name>
  <description>A plug-in that bundles a library which the host lacks.</description>

  <dependencies>
    <dependency>
      <groupId>org.commonmark</groupId>
      <artifactId>commonmark</artifactId>
      <version>0.33.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>dev.mortise</groupId>
        <artifactId>composition-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
