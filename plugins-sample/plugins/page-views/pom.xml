<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>wiki-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>page-views</artifactId>
  <name>Mortise sample: page views</name>
  <description>A plug-in with a database, settings and a job.</description>

  <dependencies>
    <dependency>
      <groupId>com.h2database</groupId>
      <artifactId>h2</artifactId>
      <version>${h2.version}</version>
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
