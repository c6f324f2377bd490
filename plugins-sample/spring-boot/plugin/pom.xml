<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>sample-spring-boot</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sample-spring-boot-plugin</artifactId>
  <name>Mortise sample: Spring Boot plug-in</name>

  <dependencies>
    <dependency>
      <groupId>dev.mortise</groupId>
      <artifactId>sample-spring-boot-contracts</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>welcome</finalName>
  </build>
</project>
